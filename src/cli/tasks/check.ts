import { check } from "../../analysis/check.js";
import type { Config } from "../../config/config.js";
import { InputError } from "../../errors.js";
import type { Report } from "../../findings/report.js";
import type { Tree } from "../../trees/tree.js";
import { changedRelease, withRelease } from "../../upgrade/changed-release.js";
import type { CheckCommand } from "../options.js";
import { loadConfig, requireLibrary, withSettings } from "./settings.js";
import { openSides, type Sides } from "./sides.js";

/** The check of the repository itself, and what the command needs to go on from there. */
export interface OwnCheck extends Pick<Sides, "folder" | "description"> {
  readonly report: Report;
  readonly config: Config;
}

export async function checkOwnCode(command: CheckCommand): Promise<OwnCheck> {
  const { base, head, folder, headFolder, description } = openSides(command);
  const config = await loadConfig(command, head);
  const { baseStdlib = command.stdlib, headStdlib = command.stdlib } = command;
  if (baseStdlib === undefined && headStdlib !== undefined) throw new InputError("--head-stdlib needs --base-stdlib");
  requireLibrary(baseStdlib);
  requireLibrary(headStdlib);

  const report = await withSettings(command, { config, folder }, async (options) => {
    const release = baseStdlib === undefined ? await changedRelease(base, head, options) : undefined;
    const libraries = release?.libraries ?? { stdlib: headStdlib, baseStdlib };
    const checkAgainstBase = async (tree: Tree): Promise<Report> =>
      withRelease(await check(base, tree, { ...options, ...libraries }), release);
    if (!command.fix || headFolder === undefined) return checkAgainstBase(head);
    const { fixFolder } = await import("./fix.js");
    return fixFolder(headFolder, head, checkAgainstBase);
  });
  return { report, config, folder, description };
}
