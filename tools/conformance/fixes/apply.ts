import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type CheckOptions, check } from "../../../src/analysis/check.js";
import { fixFolder } from "../../../src/cli/tasks/fix.js";
import type { Report } from "../../../src/findings/report.js";
import { folderTree } from "../../../src/trees/folder.js";
import { memoryTree } from "../../../src/trees/memory.js";
import { showPlace } from "../../cases/case.js";
import { type Files, withFolder } from "../scratch.js";

export interface Fixed {
  /** A fix leaves every line in its place. */
  readonly files: Files;
  /** The sites that were reported before the fixes and are no longer, by `path:line`. */
  readonly cured: ReadonlySet<string>;
}

/** How many sites were cured, and where the compiler disagrees. */
export interface FixTally {
  readonly cured: number;
  readonly faults: readonly string[];
}

function sitesOf({ findings }: Report): string[] {
  return findings.map(({ site }) => showPlace(site));
}

/** Does what `check --fix` does to a folder that holds the head. Undefined if it changes nothing. */
export function applyFixes(base: Files, head: Files, options: CheckOptions): Promise<Fixed | undefined> {
  return withFolder(head, async (root) => {
    const reports: Report[] = [];
    const last = await fixFolder(root, folderTree(root), async (tree) => {
      const report = await check(memoryTree(base), tree, options);
      reports.push(report);
      return report;
    });
    const files = new Map([...head.keys()].map((path) => [path, readFileSync(join(root, path), "utf8")]));
    if ([...files].every(([path, text]) => text === head.get(path))) return undefined;
    const left = new Set(sitesOf(last));
    return { files, cured: new Set(reports.flatMap(sitesOf).filter((site) => !left.has(site))) };
  });
}
