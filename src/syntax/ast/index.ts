export * from "./declarations.js";
export * from "./expressions.js";
export * from "./span.js";
export * from "./statements.js";
