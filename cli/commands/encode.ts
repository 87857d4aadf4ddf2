import { compileRegister } from "../../exec/register/compiled-register.js";
import { parseValue } from "../../query/index.js";
import { hex } from "../../schema/bits.js";
import { assignment, contextOf, type Options, openDatabase } from "../options.js";
import { print, printJson, say } from "../output.js";
import { UsageError } from "../usage-error.js";

export function run(name: string, assignments: string[], options: Options & { base?: string; layout?: string }): void {
  const pairs = assignments.map(assignment);
  const twice = pairs.find(([field], at) => pairs.findIndex(([other]) => other === field) < at);
  if (twice) throw new UsageError(`${twice[0]} is given twice`);
  const db = openDatabase(options);
  const register = compileRegister(db, name, contextOf(db, options));
  const fields = Object.fromEntries(
    pairs.map(([field, text]) => [field, /^([\d#']|[\da-f_]+$)/i.test(text) ? parseValue(text) : text]),
  );
  const value = register.encode(fields, {
    base: options.base === undefined ? undefined : parseValue(options.base),
    layout: options.layout,
  });
  const { warnings } = register.decode(value);
  if (options.json) printJson({ register: register.name, value, warnings });
  else {
    print(hex(value));
    for (const warning of warnings) say(`warning: ${warning}`);
  }
}
