import type { Fact } from "./fact-table.js";
import { type EmbeddedRecipe, findEmbeddedRecipe } from "./recipe/embedded.js";

/** What the top of a file says about its place in a project. */
export interface Header {
  readonly module?: string;
  readonly recipe?: EmbeddedRecipe;
}

export const headerFact: Fact<Header> = {
  name: "header 2",
  of: (file) => ({ recipe: findEmbeddedRecipe(file.text() ?? ""), module: file.declaredModuleName() }),
};
