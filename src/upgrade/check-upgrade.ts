import { check } from "../analysis/check.js";
import { emptyReport, type Report } from "../findings/report.js";
import type { Tree } from "../trees/tree.js";
import { planUpgrade, type UpgradeOptions, type UpgradePlan } from "./plan-upgrade.js";
import type { UpgradeRequest } from "./request.js";

/** Reports the calls that an upgrade of dependencies or of the standard library would rebind. It changes nothing. */
export async function checkUpgrade(
  tree: Tree,
  request: UpgradeRequest = {},
  options: UpgradeOptions = {},
): Promise<Report> {
  return checkPlanned(await planUpgrade(tree, request, options), tree, tree);
}

/** `after` is the tree with the fixes so far. */
export async function checkPlanned(plan: UpgradePlan, before: Tree, after: Tree): Promise<Report> {
  const { upgrades, options, unavailable, notes } = plan;
  if (upgrades.length === 0) return { ...emptyReport, notAnalysed: unavailable, notes, upgrades };
  const report = await check(before, after, options);
  const listed = new Set(report.notAnalysed.map(({ reason }) => reason));
  return {
    ...report,
    notAnalysed: [...unavailable.filter(({ reason }) => !listed.has(reason)), ...report.notAnalysed],
    upgrades,
  };
}
