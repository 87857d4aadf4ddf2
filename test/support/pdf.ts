const escaped = (text: string) => text.replace(/[\\()]/g, "\\$&").replace(/[^ -~\xa1-\xff]/g, "?");

/** Lines of 10-point Courier. Each word is placed by its position, so the file holds no spaces. */
function drawn(lines: readonly string[]) {
  return lines
    .flatMap((line, row) =>
      [...line.matchAll(/\S+/g)].map(
        ({ 0: word, index }) => `BT /F1 10 Tf ${40 + index * 6} ${800 - row * 12} Td (${escaped(word)}) Tj ET`,
      ),
    )
    .join("\n");
}

const IMAGE = "q 100 0 0 100 40 600 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 80> EI Q";
const LOCK = `/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <${"ab".repeat(32)}> /U <${"cd".repeat(32)}> >> /ID [<01> <01>]`;

/** A small PDF. A page is its lines, or a picture. */
export function pdfOf(pages: readonly (readonly string[] | "image")[], { encrypted = false } = {}) {
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, at) => `${4 + 2 * at} 0 R`).join(" ")}] >>`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>",
    ...pages.flatMap((page, at) => {
      const stream = page === "image" ? IMAGE : drawn(page);
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 1200 842] /Resources << /Font << /F1 3 0 R >> >> /Contents ${5 + 2 * at} 0 R >>`,
        `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`,
      ];
    }),
  ];
  let file = "%PDF-1.4\n";
  const offsets = objects.map((object, at) => {
    const offset = file.length;
    file += `${at + 1} 0 obj\n${object}\nendobj\n`;
    return `${String(offset).padStart(10, "0")} 00000 n \n`;
  });
  const size = objects.length + 1;
  const trailer = `trailer\n<< /Size ${size} /Root 1 0 R ${encrypted ? LOCK : ""} >>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(`${file}xref\n0 ${size}\n0000000000 65535 f \n${offsets.join("")}${trailer}`, "latin1");
}
