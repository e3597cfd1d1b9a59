import { Comparison } from "../compare/comparison.js";
import { compareConfigurations } from "../compare/configurations.js";
import { defaultConfig } from "../config/config.js";
import type { Report } from "../findings/report.js";
import { loadChange } from "../project/load-project.js";
import { loadStandardLibrary } from "../stdlib/load.js";
import { describeLibrary } from "../stdlib/standard-library.js";
import type { Tree } from "../trees/tree.js";
import { Blame } from "../verdict/blame.js";
import { coverageOf } from "./coverage.js";
import { collectFindings } from "./findings.js";
import { projectOptionsOf } from "./open-project.js";
import type { CheckOptions } from "./options.js";
import { policyOf } from "./policy.js";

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
  const comparison = new Comparison(base, head, policy);
  const extent = stdlibChanged ? "all-sites" : "change";
  const compared = await compareConfigurations(comparison, options.exhaustive ? "exhaustive" : extent);

  const blame = new Blame(comparison.diff, comparison.changes, stdlibChanged);
  const findings = await collectFindings({ comparison, ...compared, blame, policy, withFixes: options.fixes ?? true });
  const { comparedSites, ...coverage } = coverageOf(comparison, compared);
  const statistics = { changedFiles: changedPaths.length, comparedSites };
  return { version: 1, ...findings, ...coverage, standardLibrary: describeLibrary(shared.stdlib), statistics };
}
