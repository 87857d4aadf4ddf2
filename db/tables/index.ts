export * from "./accessors.js";
export * from "./core.js";
export * from "./core-views.js";
export * from "./instruction-views.js";
export * from "./instructions.js";
export * from "./operands.js";
export * from "./register-views.js";
export * from "./registers.js";
