import { check } from "../../analysis/check.js";
import { InputError } from "../../errors.js";
import type { Report } from "../../findings/report.js";
import { reportFails } from "../../findings/severity.js";
import { formatReport } from "../../reporters/format.js";
import type { Tree } from "../../trees/tree.js";
import { exitCode, type Outcome } from "../exit-code.js";
import type { CheckCommand } from "../options.js";
import { loadConfig, requireLibrary, withSettings } from "./settings.js";
import { openSides } from "./sides.js";

export async function runCheck(command: CheckCommand): Promise<Outcome> {
  const { base, head, headFolder, description } = openSides(command);
  const config = await loadConfig(command, head);
  const { baseStdlib = command.stdlib, headStdlib = command.stdlib } = command;
  if (baseStdlib === undefined && headStdlib !== undefined) throw new InputError("--head-stdlib needs --base-stdlib");
  requireLibrary(baseStdlib);
  requireLibrary(headStdlib);

  const report = await withSettings(command, config, async (options) => {
    const libraries = { stdlib: headStdlib, baseStdlib };
    const checkAgainstBase = (tree: Tree): Promise<Report> => check(base, tree, { ...options, ...libraries });
    if (!command.fix || headFolder === undefined) return checkAgainstBase(head);
    const { fixFolder } = await import("./fix.js");
    return fixFolder(headFolder, head, checkAgainstBase);
  });
  return {
    output: formatReport(report, command.format, { colour: command.colour, compared: description }),
    exitCode: reportFails(report, command.failOn ?? config.failOn) ? exitCode.findings : exitCode.passed,
  };
}
