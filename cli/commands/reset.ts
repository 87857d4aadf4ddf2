import { compileRegister } from "../../exec/register/compiled-register.js";
import { hex, printRanges } from "../../schema/bits.js";
import { NotFoundError } from "../../support/errors.js";
import { contextOf, type Options, openDatabase } from "../options.js";
import { bold, columns, cyan, dim, printJson, printLines } from "../output.js";

export function run(name: string, options: Options & { type?: string }): void {
  const db = openDatabase(options);
  const register = compileRegister(db, name, contextOf(db, options));
  const { type } = options;
  if (type !== undefined && !/^(warm|cold)$/i.test(type)) {
    const types = db.sql<{ type: string }>("SELECT DISTINCT type FROM resets").map((row) => row.type);
    if (!types.some((known) => known.toLowerCase() === type.toLowerCase()))
      throw new NotFoundError(`there is no reset of type ${type}`, types);
  }
  const state = register.reset(type);
  if (options.json) {
    printJson({ register: register.name, type: type ?? "power-on", ...state });
    return;
  }
  printLines([
    `${bold(register.name)} after ${type === undefined ? "power-on" : `a ${type} reset`}`,
    ...columns([
      ["value", cyan(hex(state.value))],
      ["unknown bits", cyan(hex(state.unknown))],
    ]),
    "",
    ...columns(
      state.fields.map((field) => [
        dim(printRanges([field])),
        field.name,
        field.value === undefined ? field.kinds.join(" or ") : cyan(hex(field.value)),
      ]),
    ),
  ]);
}
