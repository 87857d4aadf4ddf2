import type { Difference } from "../../index.js";

type Cause = (difference: Required<Difference>) => boolean;

const is = (difference: Difference, kind: string, aspect?: string) =>
  difference.kind === kind && difference.aspect === aspect;
const same = (rewrite: (text: string) => string, { before, after }: Required<Difference>) =>
  rewrite(before) === rewrite(after);

/** The XML's English, and what the JSON has for it. */
const WORDINGS: [RegExp, string][] = [
  [/"error record (\w) is implemented"/g, "IsErrorRecordImplemented($1)"],
  [/"error record n is the first error record in the node"/g, "IsFirstRecordOfNode(n)"],
  [/"error record n is not the first error record in the node"/g, "!IsFirstRecordOfNode(n)"],
  [/"error record n records countable errors"/g, "IsCountableErrorsRecorded(n)"],
  [/"error record n includes an address associated with an error"/g, "IsErrorAddressIncluded(n)"],
  [/"the node that owns error record n implements the Common Fault[^"]*"/g, "IsCommonFaultInjectionImplemented(n)"],
  [/"Non-secure (EL\d) is implemented"/g, "HaveELUsingSecurityState($1, FALSE)"],
  [/"Secure (EL\d) is implemented"/g, "HaveELUsingSecurityState($1, TRUE)"],
  [/FEAT_SEL2/g, "HaveELUsingSecurityState(EL2, TRUE)"],
  [/"breakpoint n supports address breakpoint linking"/g, "n < NUM_ABL_CMPs"],
  [/"an implementation implements /g, '"IMPLEMENTED_'],
  [/n MOD 2 == 1/g, "n MOD 2 != 0"],
];

export const inPseudocode = (condition: string) =>
  WORDINGS.reduce((text, [english, formal]) => text.replace(english, formal), condition);

/** Why the JSON of 2025-03 differs from SysReg 2025-03 and A64 2025-09. docs/conformance.md lists these. */
export const JSON_CAUSES: Readonly<Record<string, Cause>> = {
  "no resets": (d) => is(d, "field", "reset") && d.after === "",
  "no field access": (d) => is(d, "field", "access") && d.after === "",
  "a constant is only read-only": (d) =>
    is(d, "field", "access") && d.after === "RO" && /^(RA[ZO]\/WI|RES0|RO|, )+$/.test(d.before),
  "a constant has its value": (d) =>
    is(d, "field", "values") && (d.before === "" || d.before.replace(/^0x1\.\./, "0x0..") === d.after),
  "a vector has its size": (d) =>
    is(d, "field", "condition") && d.before === "TRUE" && d.after.startsWith(`${/(\d+)\]?$/.exec(d.subject)?.[1]} < `),
  "pseudocode for English": (d) =>
    d.aspect === "condition" &&
    (d.before === '"Implementation of this register is OPTIONAL"'
      ? d.after === `"IMPLEMENTED_${d.subject}"`
      : same(inPseudocode, d)),
  "features that only Features.json names": (d) => d.kind === "feature" && d.change === "added",
  "a later encoding": (d) => d.kind === "encoding" && d.change === "removed",
  "a withdrawn encoding": (d) =>
    d.kind === "encoding" && d.change === "added" && /^T(START|COMMIT|CANCEL|TEST)_/.test(d.subject),
  "a later spelling of a template": (d) =>
    is(d, "encoding", "template") && d.before.replace("V<m>", "<Vm>") === d.after,
  "a constraint that became a bit": (d) =>
    is(d, "encoding", "bits") &&
    /^[su]dot_z_zzz_$/.test(d.subject) &&
    same((text) => text.replace(/0x\w+/g, (word) => String(Number(word) & ~(1 << 23))), d),
  "a feature that only the decode tests": (d) =>
    is(d, "encoding", "condition") &&
    (d.before === `${d.after} && FEAT_FP` || (d.subject.startsWith("HVC_") && d.before === "FEAT_EL2")),
  "a feature that was dropped": (d) => is(d, "encoding", "condition") && d.after === `${d.before} && FEAT_D128`,
};
