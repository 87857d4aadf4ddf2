/** Bounds on input, each well above what Arm's releases need. docs/sources.md lists them. */
export const LIMITS = {
  fileBytes: 480 * 2 ** 20,
  archiveBytes: 2 * 2 ** 30,
  expansionRatio: 200,
  archiveEntries: 200_000,
  documentDepth: 200,
  syntaxDepth: 400,
  registerWidth: 128,
  arrayIndex: 2 ** 20,
  accessorsPerArray: 4096,
  rulesPerAccessor: 4096,
  conditionLength: 4000,
  callDepth: 64,
  inliningSteps: 20_000,
  inlinedNodes: 5_000,
  satisfiabilitySteps: 2_000,
  valueBits: 2 ** 20,
} as const;
