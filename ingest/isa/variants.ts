import { canonical } from "../../asl/canonical.js";
import { or } from "../../asl/logic.js";
import { parseExpression } from "../../asl/parse.js";
import { ArmdbError } from "../../support/errors.js";
import { englishCondition } from "../conditions/english.js";
import { textOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import type { Element } from "../xml/element.js";

/** The features that an element's `arch_variants` ask for. Older pages name some variants by version alone. */
export function variantCondition(owner: Element, report: Report): string | undefined {
  const features = owner.all("arch_variants", "arch_variant").flatMap(({ attributes }) => attributes.feature || []);
  try {
    return features.length > 0
      ? textOf(or(...features.map((feature) => canonical(parseExpression(feature)))))
      : undefined;
  } catch (error) {
    if (!(error instanceof ArmdbError)) throw error;
    return englishCondition(features.join(" or "), report);
  }
}
