import type { BuildOptions, BuildSummary } from "./ingest/build.js";

export * from "./codegen/index.js";
export * from "./exec/index.js";
export * from "./query/index.js";
export { queryBuilder, type Schema } from "./query/query-builder.js";
export type { BuildOptions, BuildSummary };

/**
 * Builds a database. The output is replaced in one step, and only once the new file is whole.
 * @example await build({ sources: ["SysReg_xml_A_profile-2025-03.tar.gz"], output: "arm.db" })
 */
export async function build(options: BuildOptions): Promise<BuildSummary> {
  // Loaded on demand: most programs only read, and the parsers take longer to load than all the rest.
  return (await import("./ingest/build.js")).build(options);
}
