import { exactValue, maskOf, ones, parseRanges, rangesOf, widthOf } from "../schema/bits.js";
import type { Model } from "../schema/model.js";
import type { FieldModel, LayoutModel, RegisterModel } from "../schema/register.js";
import { span } from "../support/collections.js";
import { LIMITS } from "../support/limits.js";
import { OPERAND_WIDTHS, operandBits } from "./accessor-encoding.js";

export type Path = readonly PropertyKey[];
export interface Problem {
  readonly path: Path;
  readonly message: string;
  /** The key that should not be there. */
  readonly key?: string | undefined;
}

function* fieldProblems(field: FieldModel, space: bigint, path: Path): Generator<Problem> {
  const ranges = parseRanges(field.bits);
  if ((field.name === undefined) === (field.reserved === undefined))
    yield { path, message: "a field needs either a name or a reserved kind" };
  if (ranges.some(({ msb, lsb }) => msb < lsb)) {
    yield { path: [...path, "bits"], message: `bits ${field.bits} must give the most significant bit first` };
    return;
  }
  if (maskOf(ranges) & ~space)
    yield { path: [...path, "bits"], message: `bits ${field.bits} lie outside their layout` };
  if (ranges.length > 1 && widthOf(ranges) !== widthOf(rangesOf(maskOf(ranges))))
    yield { path: [...path, "bits"], message: "the ranges of a field cannot overlap" };
  const width = widthOf(ranges) / (field.array ? Math.abs(field.array.to - field.array.from) + 1 : 1);
  if (!Number.isInteger(width)) {
    yield { path: [...path, "array"], message: "the bits do not divide evenly among the array's elements" };
    return;
  }
  for (const [at, { value }] of field.values.entries()) {
    if ((exactValue(value) ?? 0n) > ones(width))
      yield { path: [...path, "values", at], message: `${value} does not fit ${width} bits` };
  }
  for (const [at, { kind, value }] of field.resets.entries()) {
    if (
      kind === "constant" &&
      !(/^(0b[01]+|0x[\da-f]+|\d+)$/i.test(value ?? "") && BigInt(value ?? 0) <= ones(width))
    ) {
      yield { path: [...path, "resets", at], message: `a constant reset needs a number that fits ${width} bits` };
    }
  }
  yield* layoutProblems(field.layouts, maskOf(ranges), path);
}

function* layoutProblems(layouts: readonly LayoutModel[], parent: bigint | undefined, path: Path): Generator<Problem> {
  for (const [at, layout] of layouts.entries()) {
    for (const [position, field] of layout.fields.entries()) {
      yield* fieldProblems(field, parent ?? ones(layout.width ?? 64), [...path, "layouts", at, "fields", position]);
    }
  }
}

function* registerProblems(register: RegisterModel, path: Path): Generator<Problem> {
  yield* layoutProblems(register.layouts, undefined, path);
  for (const [at, accessor] of register.accessors.entries()) {
    const array = accessor.array ?? ((accessor.name ?? register.name).includes("<") ? register.array : undefined);
    if (array && Math.abs(array.to - array.from) >= LIMITS.accessorsPerArray) {
      yield {
        path: [...path, "accessors", at],
        message: `an array has more than ${LIMITS.accessorsPerArray} accessors`,
      };
    }
    const operands = new Set<string>();
    for (const [name, value] of Object.entries(accessor.encoding)) {
      if (operands.size === operands.add(name.toLowerCase()).size)
        yield { path: [...path, "accessors", at, "encoding", name], message: `${name} is given twice` };
      const bits = operandBits(value, array && { variable: array.variable, index: array.to });
      const width = OPERAND_WIDTHS.get(name.toLowerCase());
      if (bits === undefined || (width !== undefined && bits.replace(/^0+/, "").length > width)) {
        yield { path: [...path, "accessors", at, "encoding", name], message: `${name} cannot be ${value}` };
      }
    }
  }
}

/** Each alternative is compared with all before it, so the cost grows as the square of their number. */
function hasTooManyAlternatives(layouts: readonly LayoutModel[]): boolean {
  const crowded = (fields: readonly FieldModel[]): boolean => {
    const masks = fields.map(({ bits }) => maskOf(parseRanges(bits)));
    return span(0, LIMITS.registerWidth - 1).some(
      (bit) => masks.filter((mask) => (mask >> BigInt(bit)) & 1n).length > LIMITS.alternatives,
    );
  };
  const isLong = (list: readonly unknown[]): boolean => list.length > LIMITS.alternatives;
  return (
    isLong(layouts) ||
    layouts.some(({ fields }) => fields.some(({ resets }) => isLong(resets)) || (isLong(fields) && crowded(fields)))
  );
}

/** How many fields some layouts have once their arrays are expanded, or the limit that they are past. */
function fieldCount(layouts: readonly LayoutModel[], depth: number): number | string {
  if (layouts.length > 0 && depth > LIMITS.layoutDepth)
    return `layouts are nested more than ${LIMITS.layoutDepth} deep`;
  let total = 0;
  for (const { fields } of layouts) {
    let own = 0;
    for (const { array, layouts: inner } of fields) {
      const copies = array ? Math.min(LIMITS.registerWidth, Math.abs(array.to - array.from) + 1) : 1;
      const below = fieldCount(inner, depth + 1);
      if (typeof below === "string") return below;
      own += copies;
      total += copies * (1 + below);
    }
    if (own > LIMITS.fieldsPerLayout) return `a layout has more than ${LIMITS.fieldsPerLayout} fields`;
  }
  if (hasTooManyAlternatives(layouts))
    return `there are more than ${LIMITS.alternatives} alternative layouts, fields or resets`;
  return total > LIMITS.fieldsPerRegister ? `a register has more than ${LIMITS.fieldsPerRegister} fields` : total;
}

/** What the schemas cannot see: parts of a model that disagree with each other. */
export function* modelProblems(model: Model): Generator<Problem> {
  let fields = 0;
  for (const [at, register] of model.registers.entries()) {
    const [path, count] = [["registers", at], fieldCount(register.layouts, 1)];
    if (typeof count === "string") yield { path, message: count };
    else fields += count;
    if (fields > LIMITS.fieldsPerFile) yield { path, message: `the file has more than ${LIMITS.fieldsPerFile} fields` };
    yield* registerProblems(register, path);
  }
}
