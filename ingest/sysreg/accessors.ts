import { dialectOf } from "../../asl/parse.js";
import type { AccessorInput } from "../../schema/register.js";
import { englishCondition } from "../conditions/english.js";
import type { Report } from "../report.js";
import type { Element } from "../xml/element.js";

/** "MSRregister" is MSR. The other forms, such as MSRimmediate and MRSbanked, keep Arm's names. */
export const instructionName = (kind: string): string => kind.replace(/register$/, "");

export function readAccessors(mechanisms: readonly Element[], report: Report): AccessorInput[] {
  const rulesOf = (mechanism: Element): string | undefined =>
    mechanism
      .all("access_permission", "ps", "pstext")
      .map((text) =>
        text
          .raw()
          .replace(/^\s*\n/, "")
          .trimEnd(),
      )
      .join("\n") || undefined;
  const dialect = dialectOf(mechanisms.map(rulesOf).join("\n"));
  return mechanisms.flatMap((mechanism) => {
    const [kind = "", ...words] = (mechanism.attributes.accessor ?? "").trim().split(/\s+/);
    const rules = rulesOf(mechanism);
    const when = englishCondition(mechanism.text("access_condition"), report);
    const encodings = mechanism.all("encoding");
    if (encodings.length === 0) report.warning("an accessor has no encoding", mechanism.attributes.accessor);
    return encodings.flatMap((encoding) => {
      const array = encoding.first("acc_array");
      const ranges = array?.all("acc_array_range").map((range) => range.line().split("-").map(Number)) ?? [undefined];
      return ranges.map((range) => ({
        instruction: instructionName(kind),
        name: words.join(" ") || kind,
        array: range && {
          variable: array?.attributes.var ?? "m",
          from: range[0] as number,
          to: range.at(-1) as number,
        },
        encoding: Object.fromEntries(
          encoding.all("enc").map(({ attributes }) => [attributes.n ?? "", attributes.v ?? ""]),
        ),
        syntax: encoding.text("access_instruction"),
        when,
        rules,
        dialect: rules === undefined ? undefined : dialect,
      }));
    });
  });
}
