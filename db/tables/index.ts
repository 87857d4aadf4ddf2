export * from "./accessors.js";
export * from "./core.js";
export * from "./core-views.js";
export * from "./register-views.js";
export * from "./registers.js";
