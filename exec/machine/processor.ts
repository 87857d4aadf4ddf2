import { isFeatureName } from "../../asl/canonical.js";
import { named } from "../../asl/literals.js";
import type { Declaration, Expression } from "../../asl/tree.js";
import type { Database } from "../../query/database.js";
import type { Profile } from "../../query/profile.js";
import { storedLibrary } from "../../query/pseudocode.js";
import { elementOf, type Located, locateArray } from "../../query/registers.js";
import { locateStorage, pstateFields } from "../../query/state.js";
import { cached } from "../../support/collections.js";
import { writeRegister } from "../access/effects.js";
import { ORDINARY_PROCESSOR, RegisterFile, slotOf } from "../access/register-file.js";
import {
  type Assumptions,
  type Call,
  type Compilation,
  type Host,
  type Intrinsic,
  PATH_ENDED,
  type Place,
} from "../compile/compilation.js";
import { SELF } from "../compile/fields.js";
import { limbCount } from "../compile/limbs.js";
import { shapeKey, variablesOf } from "../compile/shapes.js";
import { type Bits, bool, constantBits, int, NeedsConstant, tuple, type Value } from "../compile/values.js";
import { HELPERS, loadWide, storeWide, Unsupported } from "../runtime/helpers.js";
import { Choices, type ChoiceValue, type UsedChoice } from "./choices.js";
import { machineDeclarations } from "./declarations.js";
import { floatPrimitives } from "./float-primitives.js";
import { intrinsicsOf } from "./intrinsics.js";
import type { Memory } from "./memory.js";
import { MemoryPort } from "./memory-port.js";
import { DeferredCall } from "./signals.js";
import { BANKS, type Bank, STORAGE_WORDS, WordsPlace } from "./storage.js";

/** The system state that ordinary instructions change. All the rest is compiled in as constants. */
const CHANGING = /^(PSTATE\.[NZCV]|FPSR|SP_EL[0-3])$/;

export interface ProcessorOptions {
  readonly profile: Profile;
  readonly memory: Memory;
  readonly vl: number;
  readonly svl: number;
  readonly choices: Readonly<Record<string, ChoiceValue>>;
  readonly entersExceptions: boolean;
  readonly primitives: boolean;
}

/** The state that the pseudocode runs on, as the compiler sees it. */
export class Processor implements Host {
  readonly db: Database;
  readonly options: ProcessorOptions;
  readonly file: RegisterFile;
  readonly storage = new Int32Array(STORAGE_WORDS);
  readonly tags = new Map<bigint, bigint>();
  readonly choices: Choices;
  readonly declarations: (name: string) => readonly Declaration[];
  readonly intrinsic: (name: string) => Intrinsic | undefined;
  /** Changes whenever state that code may have assumed does. */
  epoch = 0;
  /** Changes when the program says that it has written instructions. */
  codeEpoch = 0;
  /** The instruction being executed. */
  word = 0;
  /** Set while an MSR writes, which has to obey reserved bits. */
  softwareWrites = false;
  /** While an instruction is compiled for a region, these are its PC and its predicates. */
  regionPlaces: Readonly<Record<"_PC" | "_P", Place>> | undefined;
  #port: MemoryPort | undefined;
  readonly #places = new Map<string, Place | undefined>();
  readonly #fieldPlaces = new Map<string, Expression | undefined>();
  readonly #globals: Value[] = [];
  readonly #runtime: object;

  constructor(db: Database, options: ProcessorOptions) {
    [this.db, this.options] = [db, options];
    this.file = new RegisterFile(db, { profile: options.profile });
    this.choices = new Choices(options.profile, options.choices);
    this.declarations = machineDeclarations(db.store);
    this.intrinsic = intrinsicsOf(this);
    this.#runtime = Object.freeze({
      ...HELPERS,
      ...floatPrimitives(this.file.words, slotOf(db.store, "FPSR")),
      defer: (call: Call, held: unknown[]) => new DeferredCall(call, held),
    });
  }

  /** Made when it is first needed, so that memory can be mapped after the machine is made. */
  get port(): MemoryPort {
    this.#port ??= new MemoryPort(this.options.memory);
    return this.#port;
  }

  enumerationOf(label: string): Declaration | undefined {
    return storedLibrary(this.db.store).enumerationOf(label);
  }

  use(c: Compilation, kind: UsedChoice["kind"], name: string, value: ChoiceValue): void {
    this.markChoice(c, this.choices.idOf({ kind, name, value: String(value) }));
  }

  markChoice(c: Compilation, choice: number): void {
    c.choices.push(choice);
    if (c.style.immediate || this.regionPlaces) this.choices.used[choice] = 1;
    else c.out.note(`u[${choice}] = 1`);
  }

  constant(c: Compilation, name: string): Value | undefined {
    if (isFeatureName(name)) return bool(this.options.profile.has(name) ?? true);
    const value = name.startsWith("NUM_") ? this.choices.given(name) : undefined;
    if (value !== undefined) this.use(c, "IMPLEMENTATION DEFINED", name, value);
    return value === undefined ? undefined : int(BigInt(value));
  }

  fact(c: Compilation, text: string): Value {
    const value = /^(true|1)$/i.test(String(this.choices.given(text)));
    // Nearly every instruction asks these, so reporting them would hide the choices that matter.
    if (Object.hasOwn(ORDINARY_PROCESSOR, text)) return bool(value);
    // The prelude has no list of the unpredictable cases, so it asks about one by name.
    if (text.startsWith("Unpredictable_")) this.use(c, "CONSTRAINED UNPREDICTABLE", text, value ? "TRUE" : "FALSE");
    else this.use(c, "IMPLEMENTATION DEFINED", text, value);
    return bool(value);
  }

  arbitrary(c: Compilation, zero: Value): Value {
    const fill = this.choices.given("UNKNOWN") === "ones" ? "ones" : "zeros";
    this.use(c, "UNKNOWN", "UNKNOWN", fill);
    return fill === "ones" && zero.kind === "bits" ? constantBits(-1n, zero.width, zero.layout) : zero;
  }

  place(name: string, index?: number): Place | undefined {
    if (this.regionPlaces && (name === "_PC" || name === "_P")) return this.regionPlaces[name];
    return cached(this.#places, index === undefined ? name : `${name} ${index}`, () => this.#findPlace(name, index));
  }

  /** A system register that is read when the code runs, though it is otherwise compiled in. */
  changingPlace(name: string, width: number): Place {
    return new WordsPlace(this.file.words, "w", int(slotOf(this.db.store, name)), width, undefined, name);
  }

  #findPlace(name: string, index: number | undefined): Place | undefined {
    const inBank = ({ start, width, count }: Bank): Place =>
      new WordsPlace(this.storage, "s", int(start), width, count);
    if (name === "_PC") {
      const [current, next] = [inBank(BANKS._PC), inBank(BANKS._NextPC)];
      return {
        width: 64,
        load: (c, low, width) => current.load(c, low, width),
        store: (c, low, value) => next.store(c, low, value),
      };
    }
    if (Object.hasOwn(BANKS, name)) return inBank(BANKS[name as keyof typeof BANKS]);
    const located = name.startsWith("PSTATE.") ? undefined : this.#locate(name, index);
    const width = located ? (located.row.width ?? 64) : pstateFields(this.db.store).get(name.slice("PSTATE.".length));
    if (width === undefined || (!located && !name.startsWith("PSTATE."))) return undefined;
    const stored = located?.name ?? name;
    const plain = CHANGING.test(stored) ? this.changingPlace(stored, width) : this.#constantPlace(stored, width);
    if (!located) return plain;
    const store = (c: Compilation, low: number, value: Bits): void => {
      if (!this.softwareWrites) plain.store(c, low, value);
      else {
        writeRegister(this.file, located, c.bits.insert(plain.load(c, 0, width), int(0), value).value as bigint);
        this.epoch++;
        c.out.activity++;
      }
    };
    return { width, load: (c, low, wanted) => plain.load(c, low, wanted), store };
  }

  #locate(name: string, index: number | undefined): Located | undefined {
    if (!/^[A-Z]/.test(name)) return undefined;
    const array = index === undefined ? undefined : locateArray(this.db.store, name);
    const located = index === undefined ? locateStorage(this.db.store, name) : array && elementOf(array, index);
    return located?.row.kind === "register" && (index !== undefined || located.name === name) ? located : undefined;
  }

  #assume(c: Compilation, slot: number, count: number): bigint {
    for (let at = slot; at < slot + count; at++) c.assumptions.set(at, this.file.words[at] as number);
    return loadWide(this.file.words, slot, count);
  }

  /** Code cannot change what it has assumed, so such an instruction is evaluated on the state itself. */
  #change(c: Compilation, what: string, slot: number, count: number, value: bigint | undefined): void {
    if (this.#assume(c, slot, count) === value) return;
    if (!c.style.immediate) throw new NeedsConstant(`a write to ${what}`);
    storeWide(this.file.words, slot, count, value as bigint);
    this.epoch++;
    c.out.activity++;
  }

  #constantPlace(name: string, width: number): Place {
    const slot = slotOf(this.db.store, name);
    const load = (c: Compilation, _: number, wanted: number): Bits =>
      constantBits(this.#assume(c, slot, limbCount(width)), wanted, name);
    return {
      width,
      load,
      store: (c, _, value) =>
        this.#change(c, name, slot, limbCount(width), c.bits.insert(load(c, 0, width), int(0), value).value),
    };
  }

  /** A global's word holds the position of its value in a list, or zero while it has its first value. */
  readGlobal(c: Compilation, name: string, initial: () => Value): Value {
    return this.#globals[Number(this.#assume(c, slotOf(this.db.store, `global ${name}`), 1)) - 1] ?? initial();
  }

  writeGlobal(c: Compilation, name: string, initial: () => Value, value: Value): void {
    const key = shapeKey(value);
    if (key.includes("?")) throw new NeedsConstant(`a write to ${name}`);
    const position =
      key === shapeKey(initial())
        ? 0
        : this.#globals.findIndex((other) => shapeKey(other) === key) + 1 || this.#globals.push(value);
    this.#change(c, name, slotOf(this.db.store, `global ${name}`), 1, BigInt(position));
  }

  fieldPlace(c: Compilation, register: string, field: string): Expression | undefined {
    const onSelf = (place: Expression): Expression =>
      place.kind === "conditional"
        ? { ...place, consequent: onSelf(place.consequent), alternative: onSelf(place.alternative) }
        : place.kind === "slice"
          ? { ...place, target: named(SELF) }
          : place;
    const place = cached(this.#fieldPlaces, `${register}.${field}`, () => {
      const located = this.#locate(register, undefined) ?? this.#locate(register, 0);
      const found = located && this.file.knowledge.placed(located, field);
      return found && onSelf(found);
    });
    if (!place && register === "FPCR" && !this.place(register))
      throw new Unsupported("FPCR: build the database with Arm's register release too");
    if (!place) this.use(c, "missing", `${register}.${field}`, "0");
    return place;
  }

  defer(c: Compilation, call: Call): never {
    c.out.effect(
      `throw /* ${call.name.replace(/\W/g, "_")} */ rt.defer(${c.out.constant(call)}, [${variablesOf(tuple(...call.parameters, ...call.args)).join(", ")}])`,
    );
    throw PATH_ENDED;
  }

  holds(assumptions: Assumptions): boolean {
    for (const [at, value] of assumptions) if (this.file.words[at] !== value) return false;
    return true;
  }

  link(source: string, constants: readonly unknown[]): unknown {
    const names = [...new Set(source.match(/\bk\d+/g))].map((name) => `const ${name} = k[${name.slice(1)}];`).join(" ");
    const make = new Function(
      "a",
      "k",
      `"use strict"; const [s, w, u, m, port, rt] = a; ${names}\nreturn (${source});`,
    );
    return make(
      [this.storage, this.file.words, this.choices.used, this.port.view, this.port, this.#runtime],
      constants,
    );
  }
}
