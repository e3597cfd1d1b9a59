import { groupBy } from "../collections.js";
import { type Comparison, sourcesOf } from "../compare/comparison.js";
import { parameterTypesOf } from "../diff/pairing/likeness.js";
import type { Site, Target } from "../semantics/bindings.js";
import type { Rebinding } from "../verdict/rebinding.js";
import type { HeadBuild, Problem, Proposal } from "./proposal.js";
import { Trial } from "./trial.js";

// A fix keeps every line where it is, but shifts columns, so places are compared by line.
function lineOf({ file, offset }: Pick<Site, "file" | "offset">): string {
  return `${file.path}:${file.position(offset).line}`;
}

function identity(target: Target): string {
  return `${lineOf(target)} ${target.kind} ${parameterTypesOf(target.declaration)}`;
}

function targetsOf(site: Site): Target[] {
  return site.resolutions.flatMap((resolution) => resolution.targets);
}

/** A name that stands for a whole overload set means the same without the newcomer. */
function meaningOf(site: Site, newcomers: ReadonlySet<string>): string {
  const targets = targetsOf(site).map(identity);
  const others = targets.filter((target) => !newcomers.has(target));
  if (!site.isCall && others.length > 0) return [...new Set(others)].sort().join();
  const statuses = site.resolutions.map(({ status, open }) => `${status} ${open}`);
  return [...new Set([...statuses, ...targets])].sort().join();
}

/** Whether `fixed` means the old target again, and in other template instances what `taken` meant. */
function isRestored(taken: Site, fixed: Site, rebindings: readonly Rebinding[]): boolean {
  const now = new Set(targetsOf(fixed).map(identity));
  const symbols = new Set(rebindings.flatMap(({ winner, loser }) => [winner.target.symbol, loser?.target.symbol]));
  const others = new Set(
    targetsOf(taken)
      .filter(({ symbol }) => !symbols.has(symbol))
      .map(identity),
  );
  const isOld = (target: Target): boolean => rebindings.some(({ loser }) => loser?.target.symbol === target.symbol);
  return (
    fixed.resolutions.every(({ status, open }) => status !== "failed" && !open) &&
    rebindings.every(
      ({ winner, loser }) => loser && now.has(identity(loser.target)) && !now.has(identity(winner.target)),
    ) &&
    [...others].every((key) => now.has(key)) &&
    targetsOf(fixed).every((target) => isOld(target) || others.has(identity(target)))
  );
}

function lineHolds(
  before: readonly Site[],
  after: readonly Site[],
  rebindings: readonly Rebinding[],
  newcomers: ReadonlySet<string>,
): boolean {
  const left = [...after];
  const take = (fits: (site: Site) => boolean): boolean => {
    const index = left.findIndex(fits);
    return index >= 0 && left.splice(index, 1).length === 1;
  };
  const at = (site: Site): Rebinding[] =>
    rebindings.filter((it) => it.site.offset === site.offset && it.site.operation === site.operation);
  const keeps = (site: Site): boolean => take((it) => meaningOf(it, newcomers) === meaningOf(site, newcomers));
  return (
    before.filter((site) => at(site).length === 0).every(keeps) &&
    before.filter((site) => at(site).length > 0).every((site) => take((it) => isRestored(site, it, at(site)))) &&
    left.length === 0
  );
}

async function holdsIn(
  { environment, reach, binder, rebindings }: HeadBuild,
  { names }: Proposal,
  trial: Trial,
  { frontEnd }: Comparison,
): Promise<boolean> {
  const edited = trial.originals.filter((file) => sourcesOf(environment).has(file));
  const own = [...new Set([...edited, ...rebindings.map(({ site }) => site.file)])];
  if (own.length === 0) return true;
  const fixed = frontEnd.binderFor(trial.environmentFor(environment), trial.reachFor(reach));
  const before = groupBy(await binder.sites(own.map((file) => ({ file, names }))), lineOf);
  const after = groupBy(await fixed.sites(own.map((file) => ({ file: trial.fileFor(file), names }))), lineOf);
  const taken = groupBy(rebindings, ({ site }) => lineOf(site));
  const newcomers = new Set(rebindings.map(({ winner }) => identity(winner.target)));
  return (
    [...taken.keys()].every((line) => before.has(line)) &&
    [...new Set([...before.keys(), ...after.keys()])].every((line) =>
      lineHolds(before.get(line) ?? [], after.get(line) ?? [], taken.get(line) ?? [], newcomers),
    )
  );
}

/** Applies a proposal in memory and resolves again: the old bindings must be back, and all others as they were. */
export async function verify(proposal: Proposal, { builds }: Problem, comparison: Comparison): Promise<boolean> {
  const trial = new Trial(proposal.replacements);
  for (const build of builds) if (!(await holdsIn(build, proposal, trial, comparison))) return false;
  return true;
}
