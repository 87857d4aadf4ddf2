import type { Block, DeclarationOf, Type } from "../../asl/tree.js";
import { Unsupported } from "../runtime/helpers.js";
import type { Call, Compilation } from "./compilation.js";
import { withType } from "./types.js";
import { int, type Value } from "./values.js";

export type Callable = DeclarationOf<"function" | "accessor">;

export interface Binding {
  readonly declaration: Callable;
  readonly body: Block;
  readonly returns: Type | undefined;
  readonly variables: Map<string, Value>;
}

function accepts(c: Compilation, type: Type, value: Value): boolean {
  if (type.kind === "bits")
    return value.kind === "bits" && (type.width.kind !== "integer" || Number(type.width.value) === value.width);
  if (type.kind === "integer") return value.kind === "int";
  if (type.kind !== "named") return value.kind === "group";
  if (type.name === "boolean" || type.name === "real") return value.kind === (type.name === "real" ? "real" : "bool");
  const inner = c.host.declarations(type.name).find((declaration) => declaration.kind === "type")?.type;
  if (inner?.kind === "record")
    return value.kind === "group" && value.names?.join() === inner.fields.map(({ name }) => name).join();
  return inner?.kind === "enumeration"
    ? value.kind === "label"
    : inner
      ? accepts(c, inner, value)
      : value.kind === "bits" || value.kind === "text";
}

/** ASL0 gives as its last argument the width that ASL1 gives as a parameter. */
const asAsl1 = ({ name, args, wanted }: Call): Call => ({
  name,
  parameters: args.slice(-1),
  args: args.slice(0, -1),
  wanted,
});

function choose(c: Compilation, call: Call, isSetter: boolean): [Callable, Call] | undefined {
  const all = c.host
    .declarations(call.name)
    .filter(
      (declaration): declaration is Callable =>
        declaration.kind === "accessor" || (declaration.kind === "function" && !isSetter),
    );
  const halves = all.filter(
    (declaration) => declaration.kind === "function" || (isSetter ? declaration.setter : declaration.getter),
  );
  const fitting = (tried: Call, test: (declaration: Callable) => boolean): [Callable, Call] | undefined => {
    const counted = halves.filter((declaration) => declaration.args.length === tried.args.length && test(declaration));
    const found =
      halves.length === 1
        ? counted[0]
        : counted.find(({ args }) => args.every(({ type }, at) => accepts(c, type, tried.args[at] as Value)));
    return found && [found, tried];
  };
  const mayBeOlder = call.parameters.length === 0 && call.args.at(-1)?.kind === "int";
  return (
    fitting(call, ({ parameters }) => parameters.length === call.parameters.length) ??
    (mayBeOlder ? fitting(asAsl1(call), leavesWidthOpen) : undefined) ??
    fitting(call, () => true)
  );
}

/** Whether its first parameter is one that no argument gives. */
function leavesWidthOpen({ parameters: [first], args }: Callable): boolean {
  return (
    first !== undefined &&
    !args.some(({ type }) => type.kind === "bits" && type.width.kind === "name" && type.width.name === first.name)
  );
}

/** Chooses among a name's declarations, and gives its parameters and arguments their values. */
export function bind(c: Compilation, given: Call, assigned: Value | undefined): Binding {
  const [declaration, call] = choose(c, given, assigned !== undefined) ?? [];
  const body =
    declaration?.kind === "function" ? declaration.body : assigned ? declaration?.setter : declaration?.getter;
  if (!declaration || !call || !body) throw new Unsupported(given.name);
  const returns = declaration.kind === "function" ? declaration.returns : assigned ? undefined : declaration.value.type;
  const variables = new Map<string, Value>();
  const infer = (type: Type | undefined, width: number | undefined): void => {
    if (type?.kind !== "bits" || type.width.kind !== "name" || width === undefined || variables.has(type.width.name))
      return;
    if (c.host.declarations(type.width.name).every(({ kind }) => kind !== "global"))
      variables.set(type.width.name, int(width));
  };
  for (const [at, value] of call.parameters.entries()) variables.set(declaration.parameters[at]?.name ?? "-", value);
  const passed = declaration.args.map((argument, at) => ({ ...argument, value: call.args[at] as Value }));
  if (declaration.kind === "accessor" && assigned) passed.push({ ...declaration.value, value: assigned });
  for (const { name, type, value } of passed) variables.set(name, withType(c, value, type));
  for (const { type, value } of passed) infer(type, value.kind === "bits" ? value.width : undefined);
  infer(returns, call.wanted);
  return { declaration, body, returns, variables };
}
