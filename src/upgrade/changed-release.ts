import type { CheckOptions } from "../analysis/options.js";
import { configPath } from "../config/config.js";
import { InputError } from "../errors.js";
import type { Report } from "../findings/report.js";
import type { Tree } from "../trees/tree.js";

/** A change that edits `stdlib-release`, and so is a compiler upgrade. */
export interface ChangedRelease {
  readonly from: string;
  readonly to: string;
  /** For `check`. Absent if either release is unavailable, as `reason` then says. */
  readonly libraries?: Pick<CheckOptions, "stdlib" | "baseStdlib">;
  readonly reason?: string;
}

/** A config that is new, or broken, names no release. */
async function releaseIn(tree: Tree): Promise<string | undefined> {
  if (tree.entries.get(configPath)?.kind !== "file") return undefined;
  const { parseConfig } = await import("../config/parse-config.js");
  const { defaultStdlibRelease } = await import("../dependencies/stdlib-release.js");
  try {
    return parseConfig(tree.read(configPath)).stdlibRelease ?? defaultStdlibRelease;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export async function changedRelease(
  base: Tree,
  head: Tree,
  options: CheckOptions,
): Promise<ChangedRelease | undefined> {
  if (base.entries.get(configPath)?.id === head.entries.get(configPath)?.id) return undefined;
  const [from, to] = [await releaseIn(base), await releaseIn(head)];
  if (from === undefined || to === undefined || from === to) return undefined;
  const { openStandardLibrary } = await import("./standard-libraries.js");
  try {
    const [before, after] = [await openStandardLibrary(from, options), await openStandardLibrary(to, options)];
    return { from, to, libraries: { baseStdlib: before.library, stdlib: after.library } };
  } catch (error) {
    if (error instanceof InputError) return { from, to, reason: error.message };
    throw error;
  }
}

/** Says in a report that the upgrade was checked, or why it was not. */
export function withRelease(report: Report, release: ChangedRelease | undefined): Report {
  if (!release) return report;
  const { from, to, reason } = release;
  if (reason === undefined) return { ...report, upgrades: [{ name: "stdlib", from, to }] };
  const gap = { path: configPath, reason: `the upgrade from ${from} to ${to} was not checked: ${reason}` };
  return { ...report, notAnalysed: [gap, ...report.notAnalysed] };
}
