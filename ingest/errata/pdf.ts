import { ArmdbError, messageOf } from "../../support/errors.js";

/** A run of text on a page. `y` is measured down from the top. */
interface Run {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly size: number;
}

/** Shares of the font size: how far a subscript may sit from its line, and the gaps that part words and paragraphs. */
const [SAME_LINE, WORD_GAP, PARAGRAPH_GAP] = [0.5, 0.15, 1.6];
const WIDEST_GAP = 200;

export const isPdf = (bytes: Buffer): boolean => /^(\xef\xbb\xbf)?\s*%PDF-/.test(bytes.toString("latin1", 0, 1024));

function linesOf(runs: readonly Run[]): Run[][] {
  const lines: Run[][] = [];
  for (const run of runs.toSorted((a, b) => a.y - b.y)) {
    const first = lines.at(-1)?.[0];
    if (first && run.y - first.y <= SAME_LINE * Math.max(run.size, first.size)) lines.at(-1)?.push(run);
    else lines.push([run]);
  }
  return lines.map((line) => line.sort((a, b) => a.x - b.x));
}

/** A PDF holds positions, so indentation and gaps are turned back into spaces of the text's own width. */
function textOfLine(line: readonly Run[], margin: number): string {
  let [text, end] = ["", margin];
  for (const run of line) {
    const gap = run.x - end;
    const spaces = Math.round(gap / (run.width / run.text.length || run.size || 1));
    const least = text !== "" && gap > WORD_GAP * run.size ? 1 : 0;
    text += " ".repeat(Math.min(WIDEST_GAP, Math.max(least, spaces))) + run.text;
    end = run.x + run.width;
  }
  return text.trimEnd();
}

function textOfPage(runs: readonly Run[], margin: number): string {
  return linesOf(runs)
    .map((line, at, lines) => {
      const [own, above] = [line[0] as Run, lines[at - 1]?.[0]];
      const apart = above && own.y - above.y > PARAGRAPH_GAP * Math.min(own.size, above.size);
      return `${apart ? "\n" : ""}${textOfLine(line, margin)}`;
    })
    .join("\n");
}

async function pagesOf(bytes: Buffer): Promise<Run[][]> {
  // Loaded here because it is large, and most builds meet no PDF.
  const { getDocumentProxy } = await import("unpdf");
  const document = await getDocumentProxy(new Uint8Array(bytes), { stopAtErrors: true, verbosity: 0 });
  try {
    const pages: Run[][] = [];
    for (let number = 1; number <= document.numPages; number++) {
      const page = await document.getPage(number);
      const viewport = page.getViewport({ scale: 1 });
      const { items } = await page.getTextContent();
      pages.push(
        items.flatMap((item) => {
          if (!("str" in item) || item.str.trim() === "") return [];
          const [x = 0, y = 0]: number[] = viewport.convertToViewportPoint(item.transform[4], item.transform[5]);
          return { text: item.str, x, y, width: item.width, size: item.height };
        }),
      );
    }
    return pages;
  } finally {
    await document.loadingTask.destroy();
  }
}

/** The text of a PDF, with its lines and indentation. `onBlank` hears of the pages that hold no text. */
export async function textOfPdf(bytes: Buffer, path: string, onBlank?: (pages: number[]) => void): Promise<string> {
  const pages = await pagesOf(bytes).catch((error: unknown) => {
    throw new ArmdbError(
      error instanceof Error && error.name === "PasswordException"
        ? `${path}: the PDF is encrypted. Save a copy without the password`
        : `${path}: the PDF is damaged (${messageOf(error).replace(/\.$/, "")})`,
    );
  });
  const blank = pages.flatMap((runs, at) => (runs.length === 0 ? at + 1 : []));
  if (blank.length === pages.length)
    throw new ArmdbError(`${path}: the PDF holds no text. If its pages are images, run text recognition on it first`);
  if (blank.length > 0) onBlank?.(blank);
  const margin = pages.flat().reduce((least, { x }) => Math.min(least, x), Infinity);
  return `${pages.map((runs) => textOfPage(runs, margin)).join("\n\n")}\n`;
}
