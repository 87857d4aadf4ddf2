import { slotOf } from "../access/register-file.js";
import type { Assumptions } from "../compile/compilation.js";
import { type FlowGraph, unitOf } from "./flow-graph.js";
import type { InstructionCompiler } from "./instruction-compiler.js";
import { type Piece, PieceCompiler } from "./pieces.js";
import type { Processor } from "./processor.js";
import { BANKS } from "./storage.js";

const MOST_INSTRUCTIONS = 160;
/** V8 does not optimise a function that is much longer than this. */
const MOST_CHARACTERS = 60_000;
const [PC, NEXT_PC] = [BANKS._PC.start, BANKS._NextPC.start];

/** Instructions that branch among each other, as one function. */
export interface Region {
  /** Runs from an entry for at most `budget` instructions. Leaves the PC at the next, and gives what is left of the budget. */
  run(entry: number, budget: number): number;
  readonly assumptions: Assumptions;
  /** The epoch in which the assumptions were last seen to hold. */
  checked: number;
}

/** Every exit shares one store, because the engine deoptimises at a store that it has not seen run. */
const setPc = (address: bigint): string =>
  `low = ${BigInt.asIntN(32, address)}; high = ${BigInt.asIntN(32, address >> 32n)};`;

/** Keeps the general registers and the flags in variables, unless other code may look at their words meanwhile. */
function withLocalRegisters(body: string, fpsr: number): { load: string; body: string; store: string } {
  if (/(?<!in full \*\/ )\bk\d+\(|\bs\[t|Wide\(s/.test(body)) return { load: "", body, store: "" };
  const cells = new Set<string>();
  const local = (cell: string): string => `r_${cell.replace(/\W/g, "")}`;
  const replaced = body.replace(/\b([sw])\[(\d+)\]/g, (cell, array: string, index: string) => {
    if (array === "s" ? Number(index) >= PC : Number(index) === fpsr) return cell;
    cells.add(cell);
    return local(cell);
  });
  const each = (line: (cell: string) => string): string => [...cells].map(line).join(" ");
  return {
    load: each((cell) => `var ${local(cell)} = ${cell};`),
    body: replaced,
    store: each((cell) => `${cell} = ${local(cell)};`),
  };
}

/** Nothing for an instruction that has to be stepped. */
function successorsOf(address: bigint, { code, targets }: Piece): bigint[] | undefined {
  if (code === undefined || /^throw /m.test(code)) return undefined;
  const alwaysBranches = /^(s\[\d+\] = \S+; )*next = /m.test(code);
  return [...(alwaysBranches ? [] : [address + 4n]), ...targets];
}

export class RegionCompiler {
  /** Where each address that begins a block can be entered. `undefined` for one that must be stepped. */
  readonly entries = new Map<bigint, { region: Region; entry: number | undefined }>();
  /** After a region has thrown: what was left of its budget before the instruction that threw. */
  remaining = 0;
  readonly #processor: Processor;
  readonly #compiler: InstructionCompiler;
  readonly #fetch: (address: bigint) => number | undefined;
  readonly #pieces: PieceCompiler;

  constructor(processor: Processor, compiler: InstructionCompiler, fetch: (address: bigint) => number | undefined) {
    [this.#processor, this.#compiler] = [processor, compiler];
    this.#fetch = (address) => (address % 4n === 0n ? fetch(address) : undefined);
    this.#pieces = new PieceCompiler(processor, compiler);
  }

  #piece(address: bigint): Piece | undefined {
    const word = this.#fetch(address);
    return word === undefined ? undefined : this.#pieces.at(address, word);
  }

  /** Compiles only the branches, so that the rest waits until it is about to run. */
  #sketch(start: bigint): FlowGraph {
    const graph = new Map<bigint, bigint[]>();
    const waiting = new Set([start]);
    for (const address of waiting) {
      if (graph.size >= MOST_INSTRUCTIONS) break;
      const word = this.#fetch(address);
      if (word === undefined) continue;
      const next = this.#compiler.mayBranch(word)
        ? successorsOf(address, this.#pieces.at(address, word))
        : [address + 4n];
      if (next) graph.set(address, next);
      for (const successor of next ?? []) waiting.add(successor);
    }
    return graph;
  }

  /** Follows branches from an address, nearest first. */
  #explore(start: bigint): Map<bigint, Piece> {
    const unit = unitOf(start, this.#sketch(start));
    const pieces = new Map<bigint, Piece>();
    let characters = 0;
    const waiting = new Set([start]);
    for (const address of waiting) {
      if (characters > MOST_CHARACTERS) break;
      const piece = unit.has(address) ? this.#piece(address) : undefined;
      const next = piece && successorsOf(address, piece);
      if (!piece || !next) continue;
      pieces.set(address, piece);
      characters += piece.code?.length ?? 0;
      for (const successor of next) waiting.add(successor);
    }
    return pieces;
  }

  compile(start: bigint): void {
    const pieces = this.#explore(start);
    const addresses = [...pieces.keys()].sort((a, b) => (a < b ? -1 : 1));
    const labels = new Map<bigint, number>([[start, 0]]);
    const labelOf = (address: bigint): number =>
      labels.get(address) ?? (labels.set(address, labels.size).get(address) as number);
    for (const [address, { targets, branches }] of pieces) {
      for (const target of targets) labelOf(target);
      if (branches || !pieces.has(address + 4n)) labelOf(address + 4n);
    }
    const left: number[] = [];
    for (let at = addresses.length - 1; at >= 0; at--)
      left[at] = labels.has((addresses[at] as bigint) + 4n) ? 1 : (left[at + 1] as number) + 1;
    const cases = addresses.map((address, at) => {
      const { code = "", targets, branches } = pieces.get(address) as Piece;
      const following = labels.get(address + 4n);
      const head = labels.has(address)
        ? `case ${labelOf(address)}: if (budget < ${left[at]}) { ${setPc(address)} break leave; } budget -= ${left[at]};\n`
        : "";
      const body = `${/\b(port|k\d+|rt)\b/.test(code) ? `at = ${at};\n` : ""}${code.replace(/@(\d+)@/g, (_, target: string) => String(labelOf(targets[Number(target)] as bigint)))}`;
      if (!pieces.has(address + 4n)) return `${head}next = ${following};\n${body}continue;\n`;
      return branches ? `${head}next = ${following};\n${body}if (next !== ${following}) continue;\n` : head + body;
    });
    const exits = [...labels]
      .filter(([address]) => !pieces.has(address))
      .map(([address, label]) => `case ${label}: ${setPc(address)} break leave;\n`);
    const stopped = (at: number, budget: number): void => {
      this.#processor.storage.set(
        [
          Number(BigInt.asIntN(32, addresses[at] as bigint)),
          Number(BigInt.asIntN(32, (addresses[at] as bigint) >> 32n)),
        ],
        PC,
      );
      this.#processor.word = pieces.get(addresses[at] as bigint)?.word ?? 0;
      this.remaining = budget + (left[at] as number);
    };
    const { load, body, store } = withLocalRegisters(cases.join(""), slotOf(this.#processor.db.store, "FPSR"));
    const source = `function region(next, budget) {
var at = 0, low = 0, high = 0; ${load}
try { leave: for (;;) switch (next) {
${body}${exits.join("")}default: low = s[${NEXT_PC}]; high = s[${NEXT_PC + 1}]; break leave;
} } catch (signal) { ${store} k${this.#pieces.constants.push(stopped) - 1}(at, budget); throw signal; }
${store} s[${PC}] = low; s[${PC + 1}] = high; return budget;
}`;
    const assumptions: Assumptions = new Map(
      [...pieces.values(), this.#piece(start)].flatMap((piece) => [...(piece?.assumptions ?? [])]),
    );
    const region: Region = {
      run: this.#processor.link(source, this.#pieces.constants) as Region["run"],
      assumptions,
      checked: this.#processor.epoch,
    };
    for (const [address, entry] of labels)
      if (pieces.has(address) || address === start)
        this.entries.set(address, { region, entry: pieces.has(address) ? entry : undefined });
  }
}
