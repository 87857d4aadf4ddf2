export interface Line {
  /** A `define` is dropped unless something uses its name. A `break` is kept only if its block is. */
  readonly kind: "define" | "effect" | "break" | "if" | "block";
  readonly code: string;
  readonly name: string;
  readonly body: Line[];
  readonly otherwise: Line[];
  parent: Line | undefined;
  live: boolean;
}

const NONE: Line[] = [];
const VARIABLE = /\bt\d+/g;
const line = (kind: Line["kind"], code: string, name = "", body = NONE, otherwise = NONE): Line => ({
  kind,
  code,
  name,
  body,
  otherwise,
  parent: undefined,
  live: false,
});

/** Collects the statements of one JavaScript function. Equal pure expressions share a variable, and unused ones are dropped. */
export class Emitter {
  /** Objects that the code refers to as k0, k1 and so on. Text from a source reaches the code only this way. */
  readonly constants: unknown[];
  readonly root: Line[] = [];
  current = this.root;
  /** Counts what makes a call more than a constant. */
  activity = 0;
  #variables = 0;
  readonly #known = new Map<string, string>();
  readonly #learnt: string[] = [];

  constructor(constants: unknown[] = []) {
    this.constants = constants;
  }

  fresh(): string {
    return `t${this.#variables++}`;
  }

  constant(object: unknown): string {
    const at = this.constants.indexOf(object);
    return `k${at >= 0 ? at : this.constants.push(object) - 1}`;
  }

  /** An expression over variables that do not change. */
  pure(code: string): string {
    let name = this.#known.get(code);
    if (name === undefined) {
      name = this.read(code);
      this.#known.set(code, name);
      this.#learnt.push(code);
    }
    return name;
  }

  /** An expression without effects whose value depends on when it is evaluated. */
  read(code: string): string {
    const name = this.fresh();
    this.define(name, code);
    return name;
  }

  define(name: string, code: string): void {
    this.#add(line("define", code, name));
  }

  effect(code: string): void {
    this.#add(line("effect", code));
  }

  /** An effect that need happen only once on a path, and that does not keep a call from being a constant. */
  note(code: string): void {
    if (this.#known.has(code)) return;
    this.#known.set(code, code);
    this.#learnt.push(code);
    this.current.push(line("effect", code));
  }

  /** An expression that must be evaluated even if its value is not used. */
  result(code: string): string {
    const name = this.fresh();
    this.effect(`var ${name} = ${code}`);
    return name;
  }

  leave(blockName: string): void {
    this.#add(line("break", `break ${blockName}`, blockName));
  }

  branch(test: string, body: Line[], otherwise: Line[]): void {
    this.#add(line("if", test, "", body, otherwise));
  }

  block(name: string, header: string, body: Line[]): void {
    this.#add(line("block", header, name, body));
  }

  mark(): number {
    return this.#learnt.length;
  }

  /** Forgets the expressions computed since a mark, because what follows may be reached without them. */
  forget(mark: number): void {
    while (this.#learnt.length > mark) this.#known.delete(this.#learnt.pop() as string);
  }

  within<Result>(lines: Line[], action: () => Result): Result {
    const [outer, mark] = [this.current, this.mark()];
    this.current = lines;
    try {
      return action();
    } finally {
      this.current = outer;
      this.forget(mark);
    }
  }

  print(): string {
    markLive(this.root);
    return printLines(this.root, "");
  }

  #add(added: Line): void {
    this.activity++;
    this.current.push(added);
  }
}

function markLive(root: readonly Line[]): void {
  const waiting = new Map<string, Line[]>();
  const work: Line[] = [];
  const index = (lines: readonly Line[], parent: Line | undefined): void => {
    for (const each of lines) {
      each.parent = parent;
      if (each.kind === "effect") work.push(each);
      else if (each.kind === "define" || each.kind === "break")
        waiting.get(each.name)?.push(each) ?? waiting.set(each.name, [each]);
      else {
        index(each.body, each);
        index(each.otherwise, each);
      }
    }
  };
  index(root, undefined);
  for (let next = work.pop(); next; next = work.pop()) {
    if (next.live) continue;
    next.live = true;
    if (next.parent) work.push(next.parent);
    for (const name of next.kind === "block" ? [next.name] : (next.code.match(VARIABLE) ?? [])) {
      const found = waiting.get(name);
      if (found) work.push(...found);
      waiting.delete(name);
    }
  }
}

function printLines(lines: readonly Line[], indent: string): string {
  let text = "";
  for (const { live, kind, code, name, body, otherwise } of lines) {
    if (!live) continue;
    if (kind === "define") text += `${indent}var ${name} = ${code};\n`;
    else if (kind === "block") text += `${indent}${name}: ${code}{\n${printLines(body, `${indent}  `)}${indent}}\n`;
    else if (kind !== "if") text += `${indent}${code};\n`;
    else {
      const [yes, no] = [printLines(body, `${indent}  `), printLines(otherwise, `${indent}  `)];
      text +=
        yes === ""
          ? `${indent}if (!${code}) {\n${no}${indent}}\n`
          : `${indent}if (${code}) {\n${yes}${indent}}${no && ` else {\n${no}${indent}}`}\n`;
    }
  }
  return text;
}
