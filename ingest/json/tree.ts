import { ArmdbError } from "../../support/errors.js";
import type { Report } from "../report.js";

/** A node of Arm's JSON. Its shape is checked as it is read. */
export type Json = Readonly<Record<string, unknown>>;

export const isNode = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);
export const child = (node: Json | undefined, key: string): Json | undefined =>
  isNode(node?.[key]) ? (node[key] as Json) : undefined;
export const children = (node: Json | undefined, key: string): Json[] =>
  Array.isArray(node?.[key]) ? (node[key] as unknown[]).flat().filter(isNode) : [];
export const text = (node: Json | undefined, key: string): string | undefined =>
  typeof node?.[key] === "string" ? (node[key] as string) : undefined;
export const strings = (node: Json | undefined, key: string): string[] =>
  Array.isArray(node?.[key]) ? (node[key] as unknown[]).filter((item) => typeof item === "string") : [];
export const number = (node: Json | undefined, key: string): number | undefined =>
  typeof node?.[key] === "number" ? (node[key] as number) : undefined;
export const typeOf = (node: Json | undefined): string => text(node, "_type") ?? "";

export function unknownNode(node: unknown): ArmdbError {
  return new ArmdbError(
    `the node ${isNode(node) ? typeOf(node) || "without a type" : JSON.stringify(node)} is not understood`,
  );
}

/** Prose, which the schema allows as a string, as nested lists of strings, or as a Description. */
export function proseIn(value: unknown): string | undefined {
  if (typeof value === "string") return value || undefined;
  const parts = Array.isArray(value) ? value : isNode(value) ? [value.before, value.after] : [];
  return parts.map(proseIn).filter(Boolean).join("\n") || undefined;
}

/** Reads one part of a file. If it is not understood, the error says what follows from that, and the rest is still read. */
export function attempt<Result>(report: Report, consequence: string, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ArmdbError)) throw error;
    report.error(`${consequence}: ${error.message}`);
    return undefined;
  }
}
