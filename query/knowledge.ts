import { isFeatureName, withIndex } from "../asl/canonical.js";
import { type Scope, simplify } from "../asl/evaluate.js";
import { bits, boolean, integer, isLiteral, named, numberOf } from "../asl/literals.js";
import { printExpression } from "../asl/print-expression.js";
import type { Declaration, Expression, ExpressionOf } from "../asl/tree.js";
import { widthOf } from "../schema/bits.js";
import { cached } from "../support/collections.js";
import { fieldExpression, placesOf } from "./field-places.js";
import { type Profile, UNKNOWN_PROFILE } from "./profile.js";
import { conditionTree, storedLibrary } from "./pseudocode.js";
import { elementOf, type Located, locateArray } from "./registers.js";
import { checkedState, locateStorage, pstateFields, type State } from "./state.js";
import type { Store } from "./store.js";

/** A processor, and what is known of its state. Whatever is left out is unknown. */
export interface Context {
  readonly profile?: Profile | undefined;
  readonly state?: State | undefined;
}

/** The value of a register or of `REGISTER.FIELD`, if it is known. */
export type Values = (name: string) => bigint | undefined;

const NO_VALUES: Values = () => undefined;
const fieldsByProfile = new WeakMap<Profile, WeakMap<Store, Map<string, Expression | undefined>>>();

/** Answers the evaluator from a database, a profile and a state. */
export class Knowledge implements Scope {
  readonly store: Store;
  readonly profile: Profile;
  readonly #values: Values;
  readonly #reading = new Set<string>();

  constructor(store: Store, profile: Profile = UNKNOWN_PROFILE, values: Values = NO_VALUES) {
    this.store = store;
    this.profile = profile;
    const fixed = profile.parts.idRegisters;
    this.#values = fixed ? (name) => (Object.hasOwn(fixed, name) ? fixed[name] : undefined) ?? values(name) : values;
  }

  static of(store: Store, { profile, state = {} }: Context): Knowledge {
    const values = checkedState(store, state);
    return new Knowledge(store, profile, (name) => values.get(name));
  }

  evaluate(condition: string | undefined | null): Expression {
    return simplify(conditionTree(this.store, condition), this);
  }

  /** The bodies that Arm gives for CONSTRAINED UNPREDICTABLE choices are examples, not answers. */
  declarations(name: string): readonly Declaration[] {
    return name.startsWith("ConstrainUnpredictable") ? [] : storedLibrary(this.store).declarations(name);
  }

  isLabel(name: string): boolean {
    return storedLibrary(this.store).isLabel(name);
  }

  resolve(term: Expression): Expression | undefined {
    const decided = (value: boolean | undefined): Expression | undefined =>
      value === undefined ? undefined : boolean(value);
    switch (term.kind) {
      case "name": {
        const constant = this.profile.constant(term.name);
        return constant !== undefined
          ? integer(constant)
          : isFeatureName(term.name)
            ? decided(this.profile.has(term.name))
            : undefined;
      }
      case "string":
        return decided(this.profile.fact(term.value));
      case "call":
        return this.profile.parts.facts && decided(this.profile.fact(printExpression(term)));
      case "field":
        return this.field(term);
      default:
        return undefined;
    }
  }

  /** The register that `HCR_EL2`, `HCR_EL2()` or `DBGBCR_EL1(3)` refers to. */
  locate(reference: Expression): Located | undefined {
    if (
      (reference.kind !== "name" && reference.kind !== "call") ||
      !/^[A-Z]/.test(reference.name) ||
      isFeatureName(reference.name)
    )
      return undefined;
    const [index, ...others] = reference.kind === "call" ? reference.args : [];
    if (!index) return locateStorage(this.store, reference.name);
    const [array, number] = [this.#array(reference.name), numberOf(others.at(-1) ?? index)];
    const element = array && number !== undefined ? elementOf(array.row, Number(number)) : undefined;
    return element && { ...element, name: element.name + array?.bank };
  }

  /** A banked array, such as ICC_AP1R_EL1_NS, has the layout of its page. */
  #array(name: string): { row: Located["row"]; bank: string } | undefined {
    const [, page = name, bank = ""] = locateArray(this.store, name) ? [] : (/^(.+)(_N?S)$/.exec(name) ?? []);
    const row = locateArray(this.store, page);
    return row && { row, bank };
  }

  contents(reference: Expression): Expression | undefined {
    const [bit] =
      reference.kind === "call" && reference.args.length === 1 && !this.#array(reference.name) ? reference.args : [];
    // ASL0 pages write one bit of a register as if it were an element of an array.
    const located = this.locate(bit && reference.kind === "call" ? named(reference.name) : reference);
    const value = located && this.#values(located.name);
    if (!located || value === undefined) return undefined;
    const at = numberOf(bit);
    return bit ? (at === undefined ? undefined : bits(value >> at, 1)) : bits(value, located.row.width ?? 64);
  }

  /** A field as a choice among slices of its register, or as the constant that it is where the profile lacks it. */
  placed({ row, name, index }: Located, field: string): Expression | undefined {
    const byStore = fieldsByProfile.get(this.profile) ?? new WeakMap();
    const known: Map<string, Expression | undefined> = byStore.get(this.store) ?? new Map();
    fieldsByProfile.set(this.profile, byStore.set(this.store, known));
    return cached(known, `${name}.${field}`, () => {
      const fixed: Scope = { resolve: (term) => (term.kind === "field" ? undefined : this.resolve(term)) };
      const expression = fieldExpression(this.store, row.id, field, named(name), fixed);
      return expression && index !== undefined ? withIndex(expression, row.array_variable ?? "", index) : expression;
    });
  }

  field({ target, name }: ExpressionOf<"field">): Expression | undefined {
    if (target.kind === "name" && target.name === "PSTATE") {
      const value = this.#values(`PSTATE.${name}`);
      return value === undefined ? undefined : bits(value, pstateFields(this.store).get(name) ?? 1);
    }
    const located = this.locate(target);
    const expression = located && this.placed(located, name);
    if (!located || !expression || isLiteral(expression)) return expression;
    const key = `${located.name}.${name}`;
    const given = this.#values(key);
    if (given !== undefined) return bits(given, widthOf(placesOf(this.store, located.row.id, name)[0]?.ranges ?? []));
    return this.#values(located.name) === undefined ? undefined : this.read(key, expression);
  }

  /** Evaluates a field's place. Where that place depends on the field itself, it stays unknown. */
  read(key: string, place: Expression): Expression | undefined {
    if (this.#reading.has(key)) return undefined;
    this.#reading.add(key);
    try {
      return simplify(place, this);
    } finally {
      this.#reading.delete(key);
    }
  }
}
