import { z } from "zod";
import { file, name, prose } from "./common.js";
import { STATES } from "./vocabulary.js";

export const ERRATUM_CATEGORIES = ["defect", "clarification", "relaxation", "enhancement", "other"] as const;
export const CHANGE_ACTIONS = ["replace", "add", "remove"] as const;
export const LINK_KINDS = ["register", "field", "instruction", "feature", "function"] as const;
export const LINK_ROLES = ["changed", "mentioned"] as const;

const section = z.strictObject({ number: name.describe("Such as D13.2.68"), title: prose });

const change = z.strictObject({
  action: z.enum(CHANGE_ACTIONS),
  section: prose.describe("The number of the section, where the entry names just one"),
  old: prose,
  new: prose,
});

const link = z.strictObject({
  kind: z.enum(LINK_KINDS),
  subject: name.describe("A name, REGISTER.FIELD, or a mnemonic"),
  role: z.enum(LINK_ROLES).default("changed").describe("Whether the entry changes the subject or only names it"),
  state: z.enum(STATES).optional(),
  page: name.optional().describe("For an instruction, the heading of the one page that is meant"),
});

export const erratumSchema = z.strictObject({
  id: name,
  document: name.describe("The known-issues document that lists it"),
  issue: name.optional().describe("The issue of the manual that it applies to, such as H.a"),
  category: z.enum(ERRATUM_CATEGORIES),
  title: prose,
  text: prose,
  sections: z.array(section).default([]),
  changes: z.array(change).default([]),
  links: z.array(link).optional().describe("When absent, they are found in the sections and the text"),
  file,
});

export type ErratumModel = z.output<typeof erratumSchema>;
export type ErratumCategory = ErratumModel["category"];
export type ErratumSection = z.output<typeof section>;
export type ErratumChange = z.output<typeof change>;
export type ErratumLink = z.output<typeof link>;
