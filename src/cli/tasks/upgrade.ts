import { reportFails } from "../../findings/severity.js";
import { formatReport } from "../../reporters/format.js";
import { describeUpgrade } from "../../reporters/upgrades.js";
import { folderTree } from "../../trees/folder.js";
import { checkPlanned } from "../../upgrade/check-upgrade.js";
import { planUpgrade } from "../../upgrade/plan-upgrade.js";
import { exitCode, type Outcome } from "../exit-code.js";
import type { UpgradeCommand } from "../options.js";
import { placeInRepository } from "../place-in-repository.js";
import type { Progress } from "../thread/protocol.js";
import { fixFolder } from "./fix.js";
import { loadConfig, withSettings } from "./settings.js";

export async function runUpgrade(command: UpgradeCommand, progress: Progress): Promise<Outcome> {
  const { folder } = command;
  const tree = folderTree(folder);
  const config = await loadConfig(command, tree);
  const report = await withSettings(command, { config, folder }, async (options) => {
    progress("Choosing versions");
    const plan = await planUpgrade(tree, command, options);
    if (plan.upgrades.length > 0) progress(`Comparing ${plan.upgrades.map(describeUpgrade).join(", ")}`);
    if (!command.fix) return checkPlanned(plan, tree, tree);
    return fixFolder(folder, tree, (fixed) => {
      if (fixed !== tree) progress("Comparing again after a fix");
      return checkPlanned(plan, tree, fixed);
    });
  });
  return {
    output: formatReport(report, command.format, { colour: command.colour, subfolder: placeInRepository(folder) }),
    exitCode: reportFails(report, command.failOn ?? config.failOn) ? exitCode.findings : exitCode.passed,
  };
}
