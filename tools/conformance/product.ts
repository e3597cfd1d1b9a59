import type { BuildOptions } from "../../src/analysis/open-project.js";
import { compilerLibrary } from "./compiler/judge.js";

/** Options under which bindwatch reads the same library as the compiler, and nothing else from outside the tree. */
export function besideCompiler(): BuildOptions {
  return { stdlib: compilerLibrary(), dependencies: { offline: true, dubFolders: [] } };
}
