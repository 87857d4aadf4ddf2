import { type Element, oneLine } from "./element.js";

const BLOCKS = new Set(["para", "list", "listitem", "content", "note", "table", "tgroup", "thead", "tbody", "row"]);

function inline(node: Element | string): string {
  if (typeof node === "string") return node;
  let text = "";
  for (const child of node.content) text += inline(child);
  if (node.name === "sup") return `^${/^\w+$/.test(text) ? text : `(${text})`}`;
  return node.name === "xref" && text.trim() === ""
    ? (node.attributes.browsertext ?? node.attributes.linkend ?? "")
    : text;
}

function addLine(lines: string[], text: string): void {
  const line = oneLine(text);
  if (line) lines.push(line);
}

function linesOf(element: Element): string[] {
  if (element.name === "row")
    return [element.content.flatMap((cell) => (typeof cell === "string" ? [] : [oneLine(inline(cell))])).join(" | ")];
  const lines: string[] = [];
  let pending = "";
  for (const child of element.content) {
    if (typeof child === "string" || !BLOCKS.has(child.name)) pending += inline(child);
    else {
      addLine(lines, pending);
      pending = "";
      for (const line of linesOf(child)) lines.push(line);
    }
  }
  addLine(lines, pending);
  if (element.name === "listitem") return lines.map((line, at) => (at === 0 ? `- ${line}` : `  ${line}`));
  return element.name === "note" ? lines.map((line, at) => (at === 0 ? `Note: ${line}` : line)) : lines;
}

/** Marked-up text as plain text, with one paragraph, list item or table row on each line. */
export function proseOf(...elements: (Element | undefined)[]): string | undefined {
  const lines: string[] = [];
  for (const element of elements) {
    if (!element) continue;
    element.markRead();
    for (const line of linesOf(element)) lines.push(line);
  }
  return lines.join("\n") || undefined;
}
