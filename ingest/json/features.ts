import type { ModelInput } from "../../schema/model.js";
import { ArmdbError } from "../../support/errors.js";
import { textOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import { conditionIn } from "./expression.js";
import { children, type Json, proseIn, text, typeOf } from "./tree.js";

function constraintsOf(owner: Json, report: Report): string[] {
  return children(owner, "constraints").flatMap((constraint) => {
    try {
      return textOf(conditionIn(constraint)) ?? [];
    } catch (error) {
      if (!(error instanceof ArmdbError)) throw error;
      report.error(`a constraint is left out: ${error.message}`, JSON.stringify(constraint));
      return [];
    }
  });
}

export function readFeatures(root: Json, report: Report): Pick<ModelInput, "features" | "constraints"> {
  const features = children(root, "parameters").flatMap((parameter) => {
    const name = text(parameter, "name") ?? "";
    const own = report.about(name);
    if (typeOf(parameter) !== "Parameters.Boolean") {
      own.warning(`a parameter of type ${typeOf(parameter)} is not a feature, and is left out`);
      return [];
    }
    return [
      {
        name,
        description: proseIn([parameter.title, parameter.description]),
        constraints: constraintsOf(parameter, own),
        file: report.file,
      },
    ];
  });
  return { features, constraints: constraintsOf(root, report) };
}
