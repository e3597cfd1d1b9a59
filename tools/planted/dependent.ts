import type { CheckOptions } from "../../src/analysis/options.js";
import { checkDependent } from "../../src/dependents/check-dependent.js";
import { dependentFolder } from "../../src/findings/dependents.js";
import type { Report } from "../../src/findings/report.js";
import { memoryTree } from "../../src/trees/memory.js";
import { isWithin } from "../../src/trees/paths.js";
import type { Files } from "../conformance/scratch.js";

function recipe(name: string, paths: readonly string[], dependencies = {}): string {
  return JSON.stringify({ name, sourcePaths: paths, importPaths: paths, dependencies, targetType: "library" });
}

/** Checks a code base as two packages: the import path `library`, and all else as its dependent. */
export async function checkAsDependent(
  library: string,
  sides: readonly [Files, Files],
  options: CheckOptions,
): Promise<Report> {
  const others = options.config?.importPaths.filter((path) => path !== library) ?? [];
  const treeOf = (files: Files) =>
    memoryTree(
      new Map([
        ...[...files].map(([path, text]) => [isWithin(path, library) ? path : `user/${path}`, text] as const),
        ["dub.json", recipe("library", [library])],
        ["user/dub.json", recipe("user", others, { library: "*" })],
      ]),
    );
  const report = await checkDependent(treeOf(sides[0]), treeOf(sides[1]), "user", options);
  const unmoved = <Place extends { readonly path: string }>(place: Place): Place => ({
    ...place,
    path: place.path.replace(`${dependentFolder("user")}/`, ""),
  });
  const findings = report.findings.map((it) => ({
    ...it,
    site: unmoved(it.site),
    before: unmoved(it.before),
    after: it.after && unmoved(it.after),
  }));
  return { ...report, findings };
}
