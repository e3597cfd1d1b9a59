import { getOrAdd, groupBy, symmetricDifference } from "../collections.js";
import { type DeclarationChange, declarationChanges } from "../diff/changes.js";
import { entryAt, type OutlineEntry } from "../diff/outline.js";
import type { Place } from "../diff/pairing/offset-map.js";
import { changedIdentifiers, modulePathsOf } from "../diff/settings.js";
import { SourceDiff } from "../diff/source-diff.js";
import type { Closure, Reads } from "../impact/closure.js";
import { Corpus } from "../impact/corpus.js";
import { isInTemplate } from "../impact/entry-facts.js";
import type { Impact } from "../impact/impact.js";
import { traceChange, traceLibraryTemplates } from "../impact/index.js";
import { reachOfUsers } from "../impact/users.js";
import { type BuildPair, pairBuilds } from "../project/pairing.js";
import type { Build, Project } from "../project/project.js";
import { concernsStandardLibrary } from "../project/reserved-versions.js";
import { FrontEnd } from "../semantics/binder.js";
import type { Budget } from "../semantics/engine/budget.js";
import type { Environment } from "../semantics/environment.js";
import type { MixedInCode, Omission, Reach } from "../semantics/reach.js";
import type { SourceFile } from "../syntax/source-file.js";

/** A change that takes more than this to follow through the text has reached more than the rest can resolve. */
const closureShare = 0.25;

const sourceSets = new WeakMap<readonly SourceFile[], ReadonlySet<SourceFile>>();

export function sourcesOf({ sources }: Environment): ReadonlySet<SourceFile> {
  return getOrAdd(sourceSets, sources, () => new Set(sources));
}

function buildsOf({ units }: Pick<Project, "units">): Build[] {
  return units.flatMap((unit) => unit.builds);
}

function filesOf(builds: readonly Build[]): Set<SourceFile> {
  return new Set([...new Set(builds.map((it) => it.environment.sources))].flat());
}

function identifiersChangedIn(pair: BuildPair): string[] {
  return Object.values(changedIdentifiers(pair)).flat();
}

/** Which sites anyone will hear about. */
export interface Wanted {
  isIgnored(path: string): boolean;
}

/** A change, the code that it can reach, and the front end that both of its sides share. */
export class Comparison {
  readonly diff: SourceDiff;
  readonly changes: readonly DeclarationChange[];
  readonly impact: Impact;
  /** Both sides, all builds and the trials of fixes share it. */
  readonly frontEnd: FrontEnd;
  private readonly corpus: Corpus;
  private readonly closure: Closure;
  private readonly builds: readonly Build[];
  private readonly hasSites: Reach["hasSites"];
  private readonly everything: Reach;
  private reached: Reach;
  private readonly expansions = new Map<OutlineEntry, MixedInCode>();
  /** For the mixins that are expanded before it is known what the change alters. */
  private readonly scout: FrontEnd;

  /** With `reachesAll`, every site is compared. */
  constructor(
    readonly base: Project,
    readonly head: Project,
    readonly wanted: Wanted,
    budget: Budget,
    private readonly reachesAll: boolean,
  ) {
    const [baseFiles, headFiles] = [filesOf(buildsOf(base)), filesOf(buildsOf(head))];
    base.prefetch([...baseFiles].filter((file) => !headFiles.has(file)));
    head.prefetch([...headFiles].filter((file) => !baseFiles.has(file)));
    this.builds = [...buildsOf(head), ...buildsOf(base)];
    this.diff = new SourceDiff(baseFiles, headFiles);
    this.changes = declarationChanges(this.diff);
    const environments = this.builds.map((it) => it.environment);
    this.corpus = new Corpus(head, environments, head.dependencies.length > 0 || head.units.some((it) => it.isContext));
    const identifiers = [...new Set(pairBuilds(base, head).flatMap(identifiersChangedIn))];
    this.scout = new FrontEnd(budget, undefined, environments);
    const { closure, alterations } = traceChange(
      this.diff,
      this.changes,
      identifiers,
      this.corpus,
      (mixin) => this.expand(mixin),
      budget,
    );
    this.frontEnd = new FrontEnd(budget, alterations, environments);
    this.closure = closure;
    this.impact = closure.impact;

    const context = filesOf(buildsOf({ units: [...head.units, ...base.units].filter((it) => it.isContext) }));
    const isOwn = ({ origin }: SourceFile): boolean => origin === "tree";
    this.hasSites = (file) => isOwn(file) && !context.has(file) && !wanted.isIgnored(file.path);
    traceLibraryTemplates(this.diff, closure, this.hasSites);
    budget.withShare(closureShare, () => closure.spread());
    this.reached = this.reachSoFar();
    const files = new Set([...this.reached.selections.map(({ file }) => file), ...headFiles, ...baseFiles]);
    this.everything = {
      selections: Array.from(files, (file) => ({ file })),
      isAffected: isOwn,
      hasSites: this.hasSites,
    };
  }

  /** Resolves head as far as the closure has come, and lets what that reads decide how far it goes on. */
  widenReach(): void {
    const { closure, frontEnd } = this;
    const environments = buildsOf(this.head).map((it) => it.environment);
    while (closure.hasSuspects && !this.reachesAll) {
      const surveys = environments.map((environment) => frontEnd.binderFor(environment, this.reached).survey());
      const isCutShort = frontEnd.budget.isSpent;
      const reads: Reads = (file, code) => {
        // Head speaks for a declaration that both sides have, and one that only base has is marked anyway.
        if (this.diff.inHead(file) !== file) return false;
        if (isCutShort || surveys.some(({ altered }) => altered.get(file)?.overlaps(code))) return true;
        return surveys.some(({ unaltered }) => unaltered.get(file)?.overlaps(code)) ? false : undefined;
      };
      const hasGrown = closure.confirm(reads);
      frontEnd.budget.withShare(closureShare, () => closure.spread());
      // A survey is remembered by its reach, and one that was cut short must be made again.
      if (hasGrown || isCutShort) this.reached = this.reachSoFar();
      if (!hasGrown) return;
    }
  }

  /** Code that the change may reach, and from which it was not followed further. */
  unfollowed(): Omission[] {
    return this.reachesAll ? [] : this.closure.unfollowed();
  }

  /** Whether only the code that reads something altered in head can differ. */
  isTraced(pair: BuildPair): boolean {
    return this.reachIn(pair) !== this.everything;
  }

  /** A fix to a template must be right for all of its instances, also those that the change leaves alone. */
  reachForFix(pair: BuildPair, sites: readonly Place[]): Reach {
    const reach = this.reachIn(pair);
    const generic = sites.flatMap(({ file, offset }) => {
      const entry = entryAt(file, offset);
      return entry && isInTemplate(entry) ? [{ file, start: offset, end: offset + 1 }] : [];
    });
    if (reach === this.everything || generic.length === 0) return reach;
    const users = reachOfUsers(generic, this.corpus, (mixin) => this.expand(mixin), this.hasSites);
    return {
      selections: [...reach.selections, ...users.selections],
      isAffected: (file, offset) => reach.isAffected(file, offset) || users.isAffected(file, offset),
      hasSites: this.hasSites,
    };
  }

  private reachSoFar(): Reach {
    const { impact, hasSites, diff } = this;
    // Both sides take the files in one order, so that a budget leaves out the same of each.
    const selections = [...groupBy(impact.selections(), ({ file }) => diff.inHead(file) ?? file).values()].flat();
    return { selections, isAffected: (file, offset) => impact.isAffected(file, offset), hasSites };
  }

  /** The libraries are not diffed, so all is surveyed where they differ. The sides still share what does not read them. */
  reachIn(pair: BuildPair): Reach {
    const differences = [
      ...identifiersChangedIn(pair).filter(concernsStandardLibrary),
      ...symmetricDifference(modulePathsOf(pair.base), modulePathsOf(pair.head)),
    ];
    return this.reachesAll || differences.length > 0 ? this.everything : this.reached;
  }

  private expand(mixin: OutlineEntry): MixedInCode {
    return getOrAdd(this.expansions, mixin, () => {
      const { file } = mixin;
      const compiling = this.builds.filter(({ environment }) => sourcesOf(environment).has(file));
      const all = (compiling.length > 0 ? compiling : this.builds).map(({ environment }) =>
        this.scout.binderFor(environment).mixedInCode(file, mixin),
      );
      return {
        isOpen: all.some((it) => it.isOpen),
        names: [...new Set(all.flatMap((it) => it.names))],
        texts: [...new Set(all.flatMap((it) => it.texts))],
      };
    });
  }
}
