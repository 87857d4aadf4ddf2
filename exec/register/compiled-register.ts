import { conditionText } from "../../asl/canonical.js";
import { truthOf } from "../../asl/literals.js";
import { and, not } from "../../asl/logic.js";
import { satisfiable } from "../../asl/satisfiable.js";
import type { Database } from "../../query/database.js";
import { type Context, Knowledge } from "../../query/knowledge.js";
import { fitting } from "../../query/state.js";
import type { Field, Layout, Register } from "../../query/types.js";
import type { ExecutionState, ResetKind } from "../../schema/vocabulary.js";
import { cached, unique, uniqueBy } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import {
  afterWrite,
  type PartialValue,
  possibleResets,
  type ReservedMasks,
  reservedMasks,
  resetNumber,
  resetValue,
} from "./bit-outcomes.js";
import { type DecodedParts, decodeLayouts } from "./decode.js";
import { encodeFields, type FieldValues } from "./encode.js";
import { compileField, type FieldAccessor } from "./field-accessor.js";
import { onlyPlace } from "./find-field.js";
import { RegisterInstance } from "./instance.js";
import { leafFields, namesLayout, type ResolvedLayout, Resolver } from "./resolve.js";
import { type TrappedAccess, trappedAccess } from "./trapped-access.js";

export interface Decoded extends DecodedParts {
  readonly register: string;
  readonly value: bigint;
  readonly width: number;
  /** Reserved bits with the wrong value, and reserved values. */
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  /** For a syndrome of a trapped register access or system instruction. */
  readonly access?: TrappedAccess | undefined;
}

/** A layout that the profile and the state allow. */
export interface PossibleLayout {
  readonly layout: Layout;
  /** What is left to decide for it, if anything. */
  readonly condition?: string | undefined;
  /** Its fields that are not ruled out, reserved bits included, each with what is left to decide. */
  readonly fields: readonly Readonly<{
    field: Field;
    condition?: string | undefined;
    layouts: readonly PossibleLayout[];
  }>[];
  readonly masks: ReservedMasks;
}

export interface ResetState extends PartialValue {
  /** How each field that can exist may be reset. `unspecified` is a field that this reset does not affect. */
  readonly fields: readonly Readonly<{
    name: string;
    msb: number;
    lsb: number;
    kinds: readonly (ResetKind | "unspecified")[];
    value?: bigint | undefined;
  }>[];
}

/** A register, specialised for a profile and a state. */
export class CompiledRegister {
  readonly register: Register;
  readonly name: string;
  readonly width: number;
  readonly #knowledge: Knowledge;
  readonly #resolver: Resolver;
  readonly #accessors = new Map<Field, FieldAccessor>();

  /** @internal */
  constructor(register: Register, knowledge: Knowledge) {
    this.register = register;
    this.name = register.element?.name ?? register.name;
    this.width = register.width ?? 64;
    this.#knowledge = knowledge;
    this.#resolver = new Resolver(register, knowledge);
  }

  /** The layouts that can apply, to any value or to the one given. */
  layouts(value?: bigint): PossibleLayout[] {
    const describe = (layouts: readonly ResolvedLayout[]): PossibleLayout[] =>
      layouts.map((resolved) => ({
        layout: resolved.layout,
        condition: conditionText(resolved.condition),
        fields: resolved.fields.map(({ field, condition, layouts: inner }) => ({
          field,
          condition: conditionText(condition),
          layouts: describe(inner),
        })),
        masks: reservedMasks([
          {
            ...resolved,
            fields: resolved.fields.map((field) => ({ ...field, layouts: value === undefined ? [] : field.layouts })),
          },
        ]),
      }));
    return describe(this.#resolver.resolve(value));
  }

  /**
   * The accessor of a field. One that moves between layouts needs a value or a state that decides, or `NAME@LSB`.
   * @example compileRegister(db, "SPSR_und").field("DIT").get(0x200000n) // 1n
   */
  field(name: string, value?: bigint): FieldAccessor {
    return this.accessorOf(onlyPlace(this.register, this.#resolver.resolve(value), name));
  }

  /** The accessor of one of `register.layouts`' own field objects. */
  accessorOf(field: Field): FieldAccessor {
    return cached(this.#accessors, field, () => compileField(field, this.width));
  }

  get(value: bigint, field: string): bigint {
    return this.field(field, this.#fit(value)).get(value);
  }

  set(value: bigint, field: string, fieldValue: bigint | number): bigint {
    const accessor = this.field(field, this.#fit(value));
    return accessor.set(value, fitting(fieldValue, accessor.width, accessor.name));
  }

  decode(given: bigint | number): Decoded {
    const value = this.#fit(given);
    const layouts = this.#resolver.resolve(value);
    const warnings: string[] = [];
    const parts = decodeLayouts(layouts, value, warnings);
    if (layouts.length === 0)
      warnings.push(
        this.register.layouts.length === 0
          ? `${this.name} has no fields`
          : `no layout of ${this.name} applies to this value here`,
      );
    const exists = this.#resolver.judge(this.register.condition);
    const notes =
      truthOf(exists) === false ? [`the profile lacks ${this.name}, which needs ${this.register.condition}`] : [];
    const chosen = [
      ...layouts,
      ...(layouts.length === 1
        ? (layouts[0]?.fields ?? []).flatMap((field) => (field.layouts.length === 1 ? field.layouts : []))
        : []),
    ];
    if (layouts.length === 1)
      for (const { layout, condition } of chosen)
        if (
          !truthOf(condition) &&
          !namesLayout(value, layout, this.register.layouts) &&
          satisfiable(and(exists, not(condition)))
        )
          notes.push(`the layout "${layout.label}" is the only one that fits. It needs ${conditionText(condition)}`);
    const width = layouts.length > 0 ? Math.max(...layouts.map(({ layout }) => layout.width)) : this.width;
    return {
      register: this.name,
      value,
      width,
      ...parts,
      warnings,
      notes,
      access: trappedAccess(this.#knowledge.store, parts.fields),
    };
  }

  /** Fields that are not given are zero, or keep their value in `base`. Without a base, RES1 bits are set. */
  encode(
    fields: FieldValues,
    options: Readonly<{ base?: bigint | undefined; layout?: string | undefined }> = {},
  ): bigint {
    return encodeFields(
      this.#resolver,
      fields,
      options.base === undefined ? undefined : this.#fit(options.base),
      options.layout,
    );
  }

  masks(value?: bigint): ReservedMasks {
    return reservedMasks(this.#resolver.resolve(value));
  }

  /** The state after a reset of one type, such as "Warm" or "Cold", or by default after power-on. */
  reset(type?: string): ResetState {
    const layouts = this.#resolver.resolve();
    const fields = leafFields(layouts).flatMap(({ field, judge }) => {
      const resets = possibleResets(field, type, judge);
      const [value, ...others] = unique(resets.map((reset) => resetNumber(reset, this.#knowledge)));
      const kinds = unique(resets.map((reset) => reset?.kind ?? ("unspecified" as const)));
      return field.name === undefined
        ? []
        : [{ name: field.name, msb: field.msb, lsb: field.lsb, kinds, value: others.length === 0 ? value : undefined }];
    });
    return {
      ...resetValue(layouts, this.width, type, this.#knowledge),
      fields: uniqueBy(fields, ({ name, lsb, kinds, value }) => [name, lsb, kinds, value].join()),
    };
  }

  /** A register to read and write, which starts at its reset value. */
  instance(): RegisterInstance {
    return new RegisterInstance(this);
  }

  /** @internal */
  afterWrite(old: PartialValue, written: bigint): PartialValue {
    return afterWrite(this.#resolver.resolve(this.#fit(written)), this.width, old, written);
  }

  #fit(value: bigint | number): bigint {
    return fitting(value, this.width, this.name);
  }
}

export interface RegisterOptions extends Context {
  readonly executionState?: ExecutionState | undefined;
}

/** @example compileRegister(db, "ESR_EL1").decode(0x96000045n).fields */
export function compileRegister(
  db: Database,
  which: string | Register,
  options: RegisterOptions = {},
): CompiledRegister {
  const register = typeof which === "string" ? db.register(which, options.executionState) : which;
  if (register.incomplete !== undefined)
    throw new ArmdbError(`${register.name} cannot be executed: ${register.incomplete}`);
  return new CompiledRegister(register, Knowledge.of(db.store, options));
}
