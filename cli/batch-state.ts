import type { Database, Profile } from "../query/index.js";
import { cached } from "../support/collections.js";
import { ArmdbError } from "../support/errors.js";
import { isObject, numberIn, type Request } from "./batch.js";

export interface BatchState {
  readonly profile: Profile;
  readonly registers: Record<string, bigint>;
  readonly el: number;
  readonly given: Request;
}

function recordIn<Value>(
  value: unknown,
  what: string,
  read: (item: unknown, key: string) => Value,
): Record<string, Value> {
  if (value !== undefined && !isObject(value)) throw new ArmdbError(`${what} must be an object`);
  return Object.fromEntries(Object.entries(value ?? {}).map(([key, item]) => [key, read(item, key)]));
}

/** Reads `state` lines. States with the same features share a profile, and so share compiled code. */
export function stateReader(db: Database, extraKeys: readonly string[] = []): (state: unknown) => BatchState {
  const profiles = new Map<string, Profile>();
  return (given) => {
    if (!isObject(given)) throw new ArmdbError("state must be an object");
    const stray = Object.keys(given).find(
      (key) => !["el", "features", "registers", "facts", "constants", ...extraKeys].includes(key),
    );
    if (stray !== undefined) throw new ArmdbError(`a state has no key ${JSON.stringify(stray)}`);
    const { el = 0, features = "max" } = given;
    if (el !== 0 && el !== 1 && el !== 2 && el !== 3) throw new ArmdbError("el must be 0, 1, 2 or 3");
    const isList = Array.isArray(features) && features.every((name) => typeof name === "string");
    if (!isList && features !== "max" && features !== "none")
      throw new ArmdbError('features must be a list of names, "none" or "max"');
    if (profiles.size > 64) profiles.clear();
    const profile = cached(profiles, JSON.stringify([features, given.facts, given.constants]), () =>
      db.profile({
        features: features as string[] | "none" | "max",
        exact: true,
        facts: recordIn(given.facts, "facts", (value, name) => {
          if (typeof value !== "boolean")
            throw new ArmdbError(`the fact ${JSON.stringify(name)} must be true or false`);
          return value;
        }),
        constants: recordIn(given.constants, "constants", (value, name) => Number(numberIn(value, name))),
      }),
    );
    return { profile, el, registers: recordIn(given.registers, "registers", numberIn), given };
  };
}
