/** Builders for small files in the form of Arm's JSON. */
export const node = (_type: string, keys: object = {}) => ({ _type, ...keys });
export const range = (start: number, width = 1) => node("Range", { start, width });
export const bits = (digits: string) => node("Values.Value", { value: `'${digits}'` });
export const id = (value: string) => node("AST.Identifier", { value });
export const int = (value: number) => node("AST.Integer", { value });
export const op = (left: object, op: string, right: object) => node("AST.BinaryOp", { left, op, right });
export const fn = (name: string, ...args: object[]) => node("AST.Function", { name, arguments: args });
export const feature = (name: string) => fn("IsFeatureImplemented", id(name));
export const dot = (...values: object[]) => node("AST.DotAtom", { values });

export const meta = (version: object = { ref: "2031-06_rel" }) => ({
  license: { info: "BSD 3-clause" },
  version,
});

export const field = (name: string, start: number, width = 1, keys: object = {}) =>
  node("Fields.Field", { name, rangeset: [range(start, width)], ...keys });
export const values = (...listed: object[]) => node("Valuesets.Values", { values: listed });
export const layout = (width: number, fields: object[], keys: object = {}) =>
  node("Fieldset", { width, values: fields, ...keys });
export const register = (name: string, fields: object[], keys: object = {}) =>
  node("Register", { _meta: meta(), name, state: "AArch64", fieldsets: [layout(32, fields)], ...keys });

export const branch = (condition: object | null, access: unknown) =>
  node("Accessors.Permission.SystemAccess", { condition, access });
export const mrs = (asmvalue: string, access: object, op2: object = bits("001")) =>
  node("Accessors.SystemAccessor", {
    name: "A64.MRS",
    access,
    encoding: [
      node("Encoding", {
        asmvalue,
        encodings: { op0: bits("11"), op1: bits("000"), CRn: bits("1111"), CRm: bits("0000"), op2 },
      }),
    ],
  });

export const box = (start: number, digits: string, keys: object = {}) =>
  node(`Instruction.Encodeset.${"name" in keys ? "Field" : "Bits"}`, {
    range: range(start, digits.length),
    value: bits(digits),
    ...keys,
  });
export const encodeset = (width: number, ...boxes: object[]) =>
  node("Instruction.Encodeset.Encodeset", { width, values: boxes });
/** A symbol that begins with `@` refers to a rule. */
export const assembly = (...symbols: string[]) =>
  node("Instruction.Assembly", {
    symbols: symbols.map((symbol) =>
      symbol.startsWith("@")
        ? node("Instruction.Symbols.RuleReference", { rule_id: symbol.slice(1) })
        : node("Instruction.Symbols.Literal", { value: symbol }),
    ),
  });
