import { createBinder } from "../semantics/binder.js";
import type { Binder } from "../semantics/bindings.js";
import type { Environment } from "../semantics/environment.js";
import type { Comparison } from "./comparison.js";

/**
 * A binder for either side, or for an edited head, that seeks a template's instances only in the files that can use
 * it. The import graph is head's, so every changed file counts as well.
 */
export function binderFor(environment: Environment, { corpus, diff }: Comparison): Binder {
  return createBinder(environment, (declaredIn, isMember) => {
    const module = corpus.fileAt(declaredIn.path) ?? declaredIn;
    const users = corpus.filesOf(module, isMember ? "relatives" : "audience");
    const paths = new Set([declaredIn, ...users, ...diff.files.flat()].map((file) => file?.path));
    return environment.sources.filter(({ path }) => paths.has(path));
  });
}
