import { placedFields } from "../../query/layouts.js";
import { fitting, pstateFields, stateItem } from "../../query/state.js";
import { deposit, extract } from "../../schema/bits.js";
import { ArmdbError } from "../../support/errors.js";
import { slotNames } from "../access/register-file.js";
import { loadWide, storeWide } from "../runtime/helpers.js";
import type { Processor } from "./processor.js";
import { BANKS, type Bank } from "./storage.js";

/** The state as it was, to compare with or to go back to. */
export interface Snapshot {
  /** @internal */
  readonly storage: Int32Array;
  /** @internal */
  readonly words: Int32Array;
  /** @internal */
  readonly tags: ReadonlyMap<bigint, bigint>;
}

interface Cell {
  readonly start: number;
  readonly width: number;
  /** How much a write replaces. */
  readonly written: number;
}

const SCALAR_WIDTHS: Readonly<Record<string, number>> = { B: 8, H: 16, S: 32, D: 64, Q: 128, V: 128 };
const FLAGS = ["N", "Z", "C", "V"];

/** The machine's registers by the names that users know them by. */
export class RegisterNames {
  readonly #processor: Processor;

  constructor(processor: Processor) {
    this.#processor = processor;
  }

  get #vectorLength(): number {
    const { file, options } = this.#processor;
    return file.load("PSTATE.SM") === 1n ? options.svl : options.vl;
  }

  get #stackPointer(): string {
    const { file } = this.#processor;
    return `SP_EL${file.load("PSTATE.SP") === 1n ? file.el : 0}`;
  }

  #cell(name: string): Cell | undefined {
    const [, kind = name, digits] = /^([XWZPBHSDQV]|ZA)\[?(\d+)\]?$/.exec(name === "LR" ? "X30" : name) ?? [];
    const vl = this.#vectorLength;
    const { svl } = this.#processor.options;
    const inBank = ({ start, width: stride, count = 1 }: Bank, width: number, written = width, limit = count): Cell => {
      if (Number(digits ?? 0) >= limit)
        throw new ArmdbError(`there is no register ${name}: the last is number ${limit - 1}`);
      return { start: start + (Number(digits ?? 0) * stride) / 32, width, written };
    };
    if (digits === undefined)
      return name === "PC"
        ? inBank(BANKS._PC, 64)
        : name === "FFR"
          ? inBank(BANKS._FFR, vl / 8)
          : name === "ZT0"
            ? inBank(BANKS._ZT0, 512)
            : undefined;
    if (kind === "X" || kind === "W") return inBank(BANKS._R, kind === "X" ? 64 : 32, 64);
    if (kind === "ZA") return inBank(BANKS._ZA, svl, svl, svl / 8);
    return kind === "P" ? inBank(BANKS._P, vl / 8) : inBank(BANKS._Z, SCALAR_WIDTHS[kind] ?? vl, vl);
  }

  /** The fields of a register that is only a view of PSTATE, such as NZCV or DIT. */
  #viewOfPstate(name: string): { name: string; ranges: readonly { msb: number; lsb: number }[] }[] | undefined {
    const { db } = this.#processor;
    if (name === "NZCV") return FLAGS.map((flag, at) => ({ name: flag, ranges: [{ msb: 31 - at, lsb: 31 - at }] }));
    return db.store.memo(`view of PSTATE ${name}`, () => {
      const register = name.includes("_") || name.includes(".") ? undefined : db.findRegister(name, "AArch64");
      const fields = placedFields(register?.layouts ?? []).flatMap(({ field }) =>
        field.name === undefined ? [] : [{ name: field.name, ranges: field.ranges }],
      );
      return fields.length > 0 && fields.every((field) => pstateFields(db.store).has(field.name)) ? fields : undefined;
    });
  }

  #systemName(name: string): string {
    const [register = "", field] = name.split(".");
    return name === "SP"
      ? this.#stackPointer
      : field !== undefined && this.#viewOfPstate(register)
        ? `PSTATE.${field}`
        : name;
  }

  get(written: string): bigint {
    const name = written.toUpperCase();
    const { file, storage } = this.#processor;
    const cell = this.#cell(name);
    if (cell) return BigInt.asUintN(cell.width, loadWide(storage, cell.start, Math.ceil(cell.width / 32)));
    const view = this.#viewOfPstate(name);
    if (view)
      return view.reduce((value, field) => value | deposit(file.load(`PSTATE.${field.name}`), field.ranges), 0n);
    return name === "SP" ? file.load(this.#stackPointer) : file.get(this.#systemName(name));
  }

  set(written: string, value: bigint | number): void {
    const name = written.toUpperCase();
    const { file, storage } = this.#processor;
    const [cell, view] = [this.#cell(name), this.#cell(name) ? undefined : this.#viewOfPstate(name)];
    if (cell) storeWide(storage, cell.start, Math.ceil(cell.written / 32), fitting(value, cell.width, name));
    else if (view)
      for (const field of view) file.save(`PSTATE.${field.name}`, extract(fitting(value, 64, name), field.ranges));
    else if (name === "SP") file.save(this.#stackPointer, fitting(value, 64, name));
    else file.set(this.#systemName(name), value);
    if (!cell) this.#processor.epoch++;
  }

  width(written: string): number {
    const name = written.toUpperCase();
    return (
      this.#cell(name)?.width ??
      (name === "SP" || name === "NZCV" ? 64 : stateItem(this.#processor.db.store, this.#systemName(name)).width)
    );
  }

  snapshot(): Snapshot {
    const { storage, file, tags } = this.#processor;
    return {
      storage: storage.slice(0, this.#storageInUse),
      words: file.words.slice(0, 4 * slotNames(this.#processor.db.store).size),
      tags: new Map(tags),
    };
  }

  restore(snapshot: Snapshot): void {
    const { storage, file, tags, db } = this.#processor;
    storage.set(snapshot.storage);
    file.words.fill(0, snapshot.words.length, 4 * slotNames(db.store).size).set(snapshot.words);
    tags.clear();
    for (const [address, tag] of snapshot.tags) tags.set(address, tag);
    this.#processor.epoch++;
  }

  get #storageInUse(): number {
    return BANKS._ZA.start + (this.#processor.options.svl / 8) * 64;
  }

  /** The registers whose values differ from a snapshot's, apart from the PC. */
  changes(before: Snapshot): Record<string, bigint> {
    const { storage, file, db } = this.#processor;
    const names = new Set<string>();
    const banks = [
      ["X", BANKS._R],
      ["Z", BANKS._Z],
      ["P", BANKS._P],
      ["FFR", BANKS._FFR],
      ["ZA", BANKS._ZA],
      ["ZT0", BANKS._ZT0],
    ] as const;
    for (const [prefix, bank] of banks) {
      const [stride, count] = [bank.width / 32, "count" in bank ? bank.count : undefined];
      for (let at = bank.start; at < Math.min(before.storage.length, bank.start + stride * (count ?? 1)); at++) {
        const index = Math.floor((at - bank.start) / stride);
        if (storage[at] !== before.storage[at])
          names.add(count === undefined ? prefix : prefix === "ZA" ? `ZA[${index}]` : prefix + index);
      }
    }
    const changes = Object.fromEntries([...names].map((name) => [name, this.get(name)]));
    for (const [name, slot] of slotNames(db.store)) {
      if (
        name.startsWith("global ") ||
        [0, 1, 2, 3].every((word) => file.words[slot + word] === (before.words[slot + word] ?? 0))
      )
        continue;
      if (/^PSTATE\.[NZCV]$/.test(name)) changes.NZCV = this.get("NZCV");
      else changes[name === this.#stackPointer ? "SP" : name] = file.load(name);
    }
    return changes;
  }
}
