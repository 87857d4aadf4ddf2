import { TRUE } from "../../asl/literals.js";
import { and } from "../../asl/logic.js";
import type { Expression } from "../../asl/tree.js";
import type { FieldInput } from "../../schema/register.js";
import { textOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import { conditionOf } from "./expression.js";
import { children, isNode, text, typeOf, unknownNode } from "./tree.js";

/** The XML's names for pairs of a read and a write. */
const SHORTHANDS = new Map([
  ["R/W", "RW"],
  ["R/RESERVED", "RO"],
  ["R/WI", "RO"],
  ["RESERVED/W", "WO"],
  ["RESERVED/WI", "WI"],
  ["RAZ/W", "WO/RAZ"],
  ["RAO/W", "WO/RAO"],
]);

export function accessType(access: unknown): string {
  if (typeof access === "string") return access;
  if (!isNode(access)) throw unknownNode(access);
  if (typeOf(access).endsWith(".ImplementationDefined")) {
    const choices = [access.constraints ?? []].flat().map(accessType);
    return choices.join(" or ") || "IMPDEF";
  }
  const [read, write] = [text(access, "read"), text(access, "write")];
  if (!read || !write) throw unknownNode(access);
  if (read === write) return read;
  return SHORTHANDS.get(`${read}/${write}`) ?? (read === "R" ? write : `${read}/${write}`);
}

/** How a field or a memory-mapped register answers an access. The first whose condition holds applies. */
export function readPermissions(
  access: unknown,
  report: Report,
  outer: Expression = TRUE,
): NonNullable<FieldInput["access"]> {
  if (access === undefined || access === null) return [];
  if (Array.isArray(access))
    return children({ access }, "access").flatMap((each) => readPermissions(each, report, outer));
  if (isNode(access) && /\.(Memory|Field)Access$/.test(typeOf(access)))
    return readPermissions(access.access, report, and(outer, conditionOf(access, report)));
  return [{ type: accessType(access), when: textOf(outer) }];
}
