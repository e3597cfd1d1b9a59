// All of the command but the App, which the build makes into one script. See load-bundle.ts.
export { run } from "./program.js";
export { answer } from "./thread/answer.js";
