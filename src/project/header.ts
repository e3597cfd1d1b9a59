import type { Fact } from "./fact-table.js";
import { findEmbeddedRecipe } from "./recipe/embedded.js";

/** What the top of a file says about its place in a project. */
export interface Header {
  readonly module?: string;
  readonly hasRecipe?: true;
}

export const headerFact: Fact<Header> = {
  name: "header 1",
  of: (file) => ({
    module: file.declaredModuleName(),
    hasRecipe: findEmbeddedRecipe(file.text() ?? "") ? true : undefined,
  }),
};
