import { compareBuilds } from "../compare/compare-builds.js";
import { Comparison } from "../compare/comparison.js";
import { defaultConfig } from "../config/config.js";
import type { Report } from "../findings/report.js";
import { limits } from "../limits.js";
import { loadChange } from "../project/load-project.js";
import { Budget } from "../semantics/engine/budget.js";
import { loadStandardLibrary } from "../stdlib/load.js";
import { describeLibrary } from "../stdlib/standard-library.js";
import type { Tree } from "../trees/tree.js";
import { Blame } from "../verdict/blame.js";
import { coverageOf } from "./coverage.js";
import { collectFindings } from "./findings.js";
import { projectOptionsOf } from "./open-project.js";
import type { CheckOptions } from "./options.js";
import { policyOf } from "./policy.js";
import { withoutStandingGaps } from "./standing-gaps.js";

/** The stages in order, for a change that touches something relevant. */
export async function analyse(
  trees: { readonly base: Tree; readonly head: Tree },
  changedPaths: readonly string[],
  options: CheckOptions,
): Promise<Report> {
  const config = options.config ?? defaultConfig;
  const { baseStdlib = options.stdlib, cache } = options;
  const shared = projectOptionsOf(options);
  const stdlib = typeof baseStdlib === "object" ? baseStdlib : loadStandardLibrary(baseStdlib, cache);
  const paths = stdlib !== shared.stdlib || options.exhaustive ? undefined : changedPaths;
  const { base, head } = await loadChange({ ...trees, paths, baseStdlib: stdlib }, shared);

  const policy = await policyOf(config, options.dependent !== undefined);
  const stdlibChanged = stdlib !== shared.stdlib;
  const total = options.exhaustive ? undefined : (options.budget ?? limits.expressions);
  const budget = new Budget(total, options.onProgress);
  const comparison = new Comparison(base, head, policy, budget, stdlibChanged || Boolean(options.exhaustive));
  const compared = await compareBuilds(comparison);

  const blame = new Blame(comparison.diff, comparison.changes, stdlibChanged);
  const withFixes = options.fixes ?? true;
  const findings = await collectFindings({ comparison, outcomes: compared.outcomes, blame, policy, withFixes });
  const coverage = coverageOf(comparison, compared);
  const statistics = {
    changedFiles: changedPaths.length,
    comparedSites: compared.comparedSites,
    evaluatedExpressions: budget.spent,
  };
  return withoutStandingGaps(
    { version: 1, ...findings, ...coverage, standardLibrary: describeLibrary(shared.stdlib), statistics },
    { base, head, isIgnored: policy.isIgnored, isDependent: policy.isDependent },
  );
}
