export type { Tables } from "./table-rows.js";
export type { Views } from "./view-rows.js";
