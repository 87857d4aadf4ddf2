/**
 * One syntax tree for both dialects. The ASL0 parser lowers to ASL1's forms: `X[t, 64]` is a call,
 * `AArch64.Abort` is `AArch64_Abort`, `a:b` is `a :: b` and `UNDEFINED;` is `Undefined();`.
 */
export type Dialect = "ASL0" | "ASL1";

export type UnaryOperator = "!" | "-" | "NOT";
export type BinaryOperator =
  | ("||" | "&&" | "==>" | "<=>")
  | ("==" | "!=" | "<" | "<=" | ">" | ">=")
  | ("+" | "-" | "::" | "++" | "AND" | "OR" | "XOR")
  | ("*" | "/" | "DIV" | "DIVRM" | "MOD" | "<<" | ">>" | "^");

type Node<Kind extends string, Parts = unknown> = Readonly<{ kind: Kind } & Parts>;

export type Expression =
  | Node<"integer", { value: bigint; hex?: true }>
  | Node<"real", { text: string }>
  /** Most significant first. An `x` matches either value. */
  | Node<"bits", { bits: string }>
  | Node<"boolean", { value: boolean }>
  /** In a condition, a fact in prose that only the user can decide. */
  | Node<"string", { value: string }>
  | Node<"name", { name: string }>
  /** `-`: an ignored result, or the pattern that matches everything. */
  | Node<"discard">
  | Node<"unary", { operator: UnaryOperator; operand: Expression }>
  | Node<"binary", { operator: BinaryOperator; left: Expression; right: Expression }>
  | Node<"conditional", { test: Expression; consequent: Expression; alternative: Expression }>
  /** `F{a}(b)`. In `F{}(b)` and `F{,a}(b)` the first parameter is `elided`: it is the width of the declared type. */
  | Node<"call", { name: string; args: readonly Expression[]; parameters?: readonly Expression[]; elided?: true }>
  | Node<"index", { target: Expression; index: Expression }>
  | Node<"field", { target: Expression; name: string }>
  /** `R.[A, B]`: the fields, concatenated. */
  | Node<"fields", { target: Expression; names: readonly string[] }>
  | Node<"slice", { target: Expression; slices: readonly Slice[] }>
  | Node<"tuple", { items: readonly Expression[] }>
  | Node<"in", { value: Expression; patterns: readonly Pattern[] }>
  | Node<"cast", { value: Expression; type: Type }>
  | Node<"arbitrary", { type: Type }>
  | Node<"record", { name: string; fields: readonly Readonly<{ name: string; value: Expression }>[] }>;

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

export type Slice =
  | Node<"bit", { at: Expression }>
  | Node<"range", { high: Expression; low: Expression }>
  /** `low +: width` */
  | Node<"from", { low: Expression; width: Expression }>
  /** `index *: width` */
  | Node<"element", { index: Expression; width: Expression }>;

/** One value, or the values from `value` to `upTo`. */
export type Pattern = Readonly<{ value: Expression; upTo?: Expression }>;

export type TypedName = Readonly<{ name: string; type: Type }>;

export type Type =
  /** Includes `boolean`, `real` and `string`. */
  | Node<"named", { name: string }>
  | Node<"integer", { constraints?: readonly Pattern[] }>
  | Node<"bits", { width: Expression; fields?: readonly Readonly<{ name: string; slices: readonly Slice[] }>[] }>
  | Node<"tuple", { items: readonly Type[] }>
  | Node<"array", { length: Expression; element: Type }>
  | Node<"enumeration", { labels: readonly string[] }>
  | Node<"record", { keyword: "record" | "exception" | "collection"; fields: readonly TypedName[] }>;

export type Storage = "let" | "var" | "constant" | "config";
export type Block = readonly Statement[];

export type Statement =
  /** With `destructure`, the names take the items of a tuple, and `-` ignores one. */
  | Node<"declare", { storage: Storage; names: readonly string[]; destructure?: true; type?: Type; value?: Expression }>
  | Node<"assign", { target: Expression; value: Expression }>
  | Node<"perform", { call: ExpressionOf<"call"> }>
  | Node<"if", { branches: readonly Readonly<{ test: Expression; body: Block }>[]; otherwise?: Block }>
  | Node<"case", { subject: Expression; arms: readonly CaseArm[]; otherwise?: Block }>
  | Node<"for", { variable: string; from: Expression; to: Expression; down: boolean; body: Block; limit?: Expression }>
  | Node<"while", { test: Expression; body: Block; limit?: Expression }>
  | Node<"repeat", { body: Block; until: Expression; limit?: Expression }>
  | Node<"return", { value?: Expression }>
  | Node<"assert", { test: Expression }>
  | Node<"throw", { value: Expression }>
  | Node<"try", { body: Block; catchers: readonly Catcher[]; otherwise?: Block }>
  | Node<"pass">;

export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;
export type CaseArm = Readonly<{ patterns: readonly Pattern[]; guard?: Expression; body: Block }>;
export type Catcher = Readonly<{ name?: string; type: Type; body: Block }>;

export type Argument = TypedName & Readonly<{ byReference?: true }>;
export type Signature = Readonly<{
  name: string;
  qualifiers: readonly string[];
  parameters: readonly Readonly<{ name: string; type?: Type }>[];
  args: readonly Argument[];
}>;

export type Declaration =
  | Node<"function", Signature & { returns?: Type; body?: Block; limit?: Expression }>
  | Node<"accessor", Signature & { value: TypedName; getter?: Block; setter?: Block }>
  | Node<"type", { name: string; type?: Type }>
  | Node<"global", { storage: Storage; name: string; type?: Type; value?: Expression }>;

export type DeclarationOf<Kind extends Declaration["kind"]> = Extract<Declaration, { kind: Kind }>;
