import { SaxesParser } from "saxes";
import { ArmdbError, messageOf } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import type { Report } from "../report.js";

type Path = [name: string, ...inner: string[]];

/** An element that remembers whether it was read, so that nothing is dropped in silence. */
export class Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly content: (Element | string)[] = [];
  #state: "unread" | "opened" | "read" = "unread";

  constructor(name: string, attributes: Record<string, string>) {
    this.name = name;
    this.attributes = attributes;
  }

  /** The elements at the end of a path of child names. */
  all(...path: Path): Element[] {
    return this.#collect(path, 0, []);
  }

  first(...path: Path): Element | undefined {
    return this.#collect(path, 0, [])[0];
  }

  #collect(path: Path, depth: number, found: Element[]): Element[] {
    const name = path[depth];
    for (const child of this.content) {
      if (typeof child === "string" || child.name !== name) continue;
      if (child.#state === "unread") child.#state = "opened";
      if (depth + 1 === path.length) found.push(child);
      else child.#collect(path, depth + 1, found);
    }
    return found;
  }

  /** All the text inside, as written. */
  raw(): string {
    this.#state = "read";
    let text = "";
    for (const child of this.content) text += typeof child === "string" ? child : child.raw();
    return text;
  }

  /** The text inside, on one line. */
  line(): string {
    return oneLine(this.raw());
  }

  /** The one-line text of a child, or nothing if it is absent or empty. */
  text(...path: Path): string | undefined {
    return this.#collect(path, 0, [])[0]?.line() || undefined;
  }

  markRead(): void {
    this.#state = "read";
  }

  /** Passes over children that only repeat what others say. */
  skip(...names: string[]): void {
    for (const child of this.content)
      if (typeof child !== "string" && names.includes(child.name)) child.#state = "read";
  }

  reportUnread(report: Report): void {
    for (const child of this.content) {
      if (typeof child === "string" || child.#state === "read") continue;
      if (child.#state === "opened") child.reportUnread(report);
      else if (
        child.content.some((part) => typeof part !== "string" || part.trim()) ||
        Object.keys(child.attributes).length > 0
      ) {
        report.warning(`the element <${child.name}> in <${this.name}> is not understood`, child.line().slice(0, 2000));
      }
    }
  }
}

export function oneLine(text: string): string {
  return text.trim().replace(/\s\s+|[^\S ]/g, " ");
}

/** The name of a document's root element, without parsing the document. */
export function rootName(text: string): string | undefined {
  const head = text.slice(0, 65536).replace(/<!--[\s\S]*?-->/g, "");
  return /^\s*</.test(head) ? /<(?:\w+:)?([A-Za-z_][\w.-]*)/.exec(head)?.[1] : undefined;
}

/** saxes reads no DTD and expands no declared entity, so a document cannot reach a file or multiply itself. */
export function parseXml(text: string, file: string): Element {
  const parser = new SaxesParser({ fileName: file, xmlns: false });
  const open = [new Element("", {})];
  let parent = open[0] as Element;
  const addText = (chunk: string): void => void parent.content.push(chunk);
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > LIMITS.documentDepth) parser.fail(`nested more than ${LIMITS.documentDepth} deep`);
    const element = new Element(name.slice(name.indexOf(":") + 1), attributes);
    parent.content.push(element);
    open.push(element);
    parent = element;
  });
  parser.on("closetag", () => {
    open.pop();
    parent = open[open.length - 1] as Element;
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  try {
    parser.write(text.trimStart()).close();
  } catch (error) {
    throw new ArmdbError(`${messageOf(error).replace(/\.$/, "")} (malformed XML)`);
  }
  return parent.content.find((child) => typeof child !== "string") as Element;
}
