import { getOrAdd, groupBy } from "../collections.js";
import { tokensInBase } from "../diff/pairing/counterparts.js";
import { positionKey } from "../diff/pairing/offset-map.js";
import { placeOf, type SitePlace } from "../diff/pairing/sites.js";
import { type BuildPair, pairBuilds } from "../project/pairing.js";
import type { Build } from "../project/project.js";
import type { Selection, Site, Survey } from "../semantics/bindings.js";
import { type Omission, overBudget } from "../semantics/reach.js";
import type { SourceFile } from "../syntax/source-file.js";
import { occurrences } from "../syntax/summary/words.js";
import type { Gap } from "../verdict/compare-site.js";
import { judgeHooks } from "../verdict/hooks.js";
import { judgeSites } from "../verdict/judge-sites.js";
import { accidentalOverrides } from "../verdict/overrides.js";
import type { Rebinding, Sides } from "../verdict/rebinding.js";
import { type Comparison, sourcesOf } from "./comparison.js";
import { flagOf, isForOtherTarget, isOptional, pairWith, type UnbuiltCode, unbuiltCodeIn } from "./optional-builds.js";
import { SiteLedger } from "./site-ledger.js";

/** What a build of a package says of a change, and all others that say the same. */
export interface BuildOutcome {
  readonly pair: BuildPair;
  readonly builds: Build[];
  /** The identifier that `pair` sets beyond its build, as a flag. */
  readonly flag?: string;
  readonly rebindings: readonly Rebinding[];
}

export interface Compared {
  readonly outcomes: BuildOutcome[];
  readonly gaps: Gap[];
  readonly omissions: Omission[];
  /** The calls of head that could be affected and have no one target. */
  readonly undecided: SitePlace[];
  /** Affected code for systems or compilers that no build is for. */
  readonly unchecked: UnbuiltCode[];
  /** Those in which sites were resolved. */
  readonly files: Set<SourceFile>;
  comparedSites: number;
}

/** Head may use this much of what is left of the budget, so that base has enough to be compared with it. */
const headShare = 0.5;
/** Finding the reach resolves head in every build, and shows that most of base is not needed. */
const reachShare = 0.6;

/** Instances for function literals and local types can share a name, and then pair up only if both sides have them all. */
function withInstancesInDoubt(rebinding: Rebinding): Rebinding {
  const unknown = "the work budget ran out before the instances of its template could be paired";
  return rebinding.isInInstance && !rebinding.unknown ? { ...rebinding, unknown } : rebinding;
}

/** Compares every build of every package. A build costs only what it reads differently from those before it. */
class BuildComparer {
  readonly compared: Compared = {
    outcomes: [],
    gaps: [],
    omissions: [],
    undecided: [],
    unchecked: [],
    files: new Set(),
    comparedSites: 0,
  };
  readonly ledger: SiteLedger;
  /** By the bases of head's survey and of base's. */
  private surveyed = new Map<object, Map<object | undefined, BuildOutcome>>();

  constructor(private readonly comparison: Comparison) {
    this.ledger = new SiteLedger(comparison.diff);
  }

  /** The pairs are those of one package. */
  async comparePackage(pairs: readonly BuildPair[]): Promise<void> {
    const [first] = pairs;
    if (!first) return;
    this.surveyed = new Map();
    for (const pair of pairs) await this.compareBuild(pair);

    const { budget } = this.comparison.frontEnd;
    const sites = budget.isSpent ? [] : this.sidesOf(first).binders.head.survey().sites();
    for (const code of unbuiltCodeIn(this.comparison.reachIn(first), first.unit.builds, sites)) {
      if (isForOtherTarget(code)) this.compared.unchecked.push(code);
      if (isOptional(code)) for (const pair of pairs) await this.compareOptional(pair, code);
    }
  }

  private sidesOf(pair: BuildPair): Sides {
    const { diff, frontEnd } = this.comparison;
    const reach = this.comparison.reachIn(pair);
    const [base, head] = [pair.base.environment, pair.head.environment];
    return { diff, pair, binders: { base: frontEnd.binderFor(base, reach), head: frontEnd.binderFor(head, reach) } };
  }

  private async compareBuild(pair: BuildPair): Promise<void> {
    const sides = this.sidesOf(pair);
    const { budget } = this.comparison.frontEnd;
    const head = budget.withShare(headShare, () => sides.binders.head.survey());
    const isTraced = this.comparison.isTraced(pair);
    const surveyBase = (): Survey => budget.withShare(headShare, () => sides.binders.base.survey());
    const base = !isTraced || head.altered.size > 0 ? surveyBase() : undefined;
    const byBase = getOrAdd(this.surveyed, head.basis, () => new Map<object | undefined, BuildOutcome>());
    const known = byBase.get(base?.basis);
    if (known) {
      known.builds.push(pair.head);
      return;
    }
    this.noteOmissions(head, base);
    const sites = isTraced ? head.sites(head.alteredTokens()).filter((it) => it.isAltered) : head.sites();
    const inBase = base?.sites(isTraced ? tokensInBase(sides.diff, sites) : undefined);
    const judged = await this.judge(sides, sites, inBase ?? []);
    const isCutShort = [head, base].some((it) => it?.omissions.some(({ isOverBudget }) => isOverBudget));
    const rebindings = isCutShort ? judged.map(withInstancesInDoubt) : judged;
    const calls = budget.withShare(headShare, () => head.libraryCalls().filter((it) => !isTraced || it.isAltered()));
    const hooks = await judgeHooks(sides, calls.length > 0 ? (base ?? surveyBase()).libraryCalls() : [], calls);
    for (const gap of hooks.gaps) this.compared.gaps.push(gap);
    const outcome = {
      pair,
      builds: [pair.head],
      rebindings: [...rebindings, ...hooks.rebindings, ...this.overrides(sides)],
    };
    byBase.set(base?.basis, outcome);
    this.compared.outcomes.push(outcome);
  }

  /** Only the calls in the code that the identifier turns on, so that a polyfill does not speak for all others. */
  private async compareOptional(plain: BuildPair, code: UnbuiltCode): Promise<void> {
    const pair = pairWith(plain, code);
    const compiled = code.selections.filter(({ file }) => sourcesOf(pair.head.environment).has(file));
    if (this.comparison.frontEnd.budget.isSpent) {
      for (const { file, spans = [] } of compiled)
        for (const { start, end } of spans) this.compared.omissions.push({ file, start, end, ...overBudget });
      return;
    }
    const sides = this.sidesOf(pair);
    const calls = (await sides.binders.head.sites(compiled)).filter(({ isCall }) => isCall);
    const rebindings = await this.judge(sides, calls, []);
    if (rebindings.length > 0)
      this.compared.outcomes.push({ pair, builds: [plain.head], flag: flagOf(code), rebindings });
  }

  private noteOmissions(head: Survey, base: Survey | undefined): void {
    const { diff } = this.comparison;
    // What is wrong with base's own text has gone with it.
    const lasting = base?.omissions.filter(({ file, isOverBudget }) => isOverBudget || !diff.isChanged(file)) ?? [];
    for (const omission of [...head.omissions, ...lasting]) this.compared.omissions.push(omission);
  }

  private async judge(sides: Sides, head: readonly Site[], base: readonly Site[]): Promise<readonly Rebinding[]> {
    const { compared, ledger } = this;
    const open = ledger.open(head, base);
    const { rebindings, gaps, pairs } = await judgeSites(sides, [...open.keys()], base);
    const reported = new Set(rebindings.flatMap(({ site, carried }) => [site, carried?.site ?? site].map(positionKey)));
    for (const [site, entry] of open) {
      compared.files.add(site.file);
      if (entry && (reported.size === 0 || !reported.has(positionKey(site)))) ledger.settle(entry);
    }
    for (const gap of gaps) compared.gaps.push(gap);
    for (const { head: site } of pairs) {
      ledger.count(site);
      const undecided = site.resolutions.filter(({ status }) => status === "undecided");
      const reason = undecided.find(({ doubt }) => doubt?.missingModule)?.doubt?.reason;
      if (reason) compared.gaps.push({ site: placeOf(site), reason });
      if (undecided.length > 0 && site.isCall) compared.undecided.push(placeOf(site));
    }
    return rebindings;
  }

  private overrides({ diff, pair, binders }: Sides): Rebinding[] {
    const reach = this.comparison.reachIn(pair);
    const mayHaveClass = ({ file }: Selection): boolean =>
      sourcesOf(pair.head.environment).has(file) &&
      reach.hasSites(file) &&
      occurrences(file.text() ?? "", "class").length > 0;
    return reach.selections.filter(mayHaveClass).flatMap((selection) => accidentalOverrides(diff, binders, selection));
  }
}

export async function compareBuilds(comparison: Comparison): Promise<Compared> {
  comparison.frontEnd.budget.withShare(reachShare, () => comparison.widenReach());
  const comparer = new BuildComparer(comparison);
  for (const pairs of groupBy(pairBuilds(comparison.base, comparison.head), ({ unit }) => unit).values())
    await comparer.comparePackage(pairs);
  const omissions = [...comparer.compared.omissions, ...comparison.unfollowed()];
  return { ...comparer.compared, omissions, comparedSites: comparer.ledger.size };
}
