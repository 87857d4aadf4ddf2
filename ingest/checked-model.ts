import { z } from "zod";
import { type Model, modelSchema } from "../schema/model.js";
import { shallowRegisterSchema } from "../schema/register.js";
import { normaliseRegister } from "./normalise.js";
import { modelProblems, type Problem } from "./validate.js";

const usualSchema = z.compile(modelSchema.extend({ registers: z.array(shallowRegisterSchema).default([]) }));

/** The compiled schema passes nearly every model, and far sooner. The full one judges the rest. */
function parsed(input: unknown): z.ZodSafeParseResult<Model> {
  const usual = usualSchema.safeParse(input);
  return usual.success ? usual : modelSchema.safeParse(input);
}

/** The one gate from a source to the model: checks its shape and its consistency, then spells out its shorthands. */
export function checkedModel(
  input: unknown,
  fail: (problem: Problem) => never,
  prepare?: (model: Model) => void,
): Model {
  const result = parsed(input);
  if (!result.success) {
    const { issues } = result.error;
    // A misspelt key also makes the right one missing, and is the more useful of the two to hear of.
    const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? (issues[0] as (typeof issues)[number]);
    return fail({
      path: issue.path,
      message: issue.message,
      key: issue.code === "unrecognized_keys" ? issue.keys[0] : undefined,
    });
  }
  for (const problem of modelProblems(result.data)) fail(problem);
  prepare?.(result.data);
  result.data.registers.forEach(normaliseRegister);
  return result.data;
}
