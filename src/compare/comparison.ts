import { type DeclarationChange, declarationChanges } from "../diff/changes.js";
import { SourceDiff } from "../diff/source-diff.js";
import type { Spot } from "../diff/text.js";
import type { Project } from "../project/project.js";
import type { Environment } from "../semantics/environment.js";
import type { SourceFile } from "../syntax/source-file.js";
import { Corpus } from "./affected/corpus.js";
import type { FindModules } from "./affected/exports.js";
import { hazardInterests } from "./affected/hazards.js";
import { affectedSites } from "./affected/index.js";
import type { Interest } from "./affected/interest.js";
import { fixedVersions } from "./fixed-versions.js";

const sourceSets = new WeakMap<readonly SourceFile[], ReadonlySet<SourceFile>>();

export function sourcesOf({ sources }: Environment): ReadonlySet<SourceFile> {
  const set = sourceSets.get(sources) ?? new Set(sources);
  sourceSets.set(sources, set);
  return set;
}

function environmentsOf(project: Project): Environment[] {
  return project.units.flatMap((unit) => unit.builds.map((build) => build.environment));
}

function filesOf(project: Project): Set<SourceFile> {
  return new Set([...new Set(environmentsOf(project).map((it) => it.sources))].flat());
}

function moduleFinder(environments: readonly Environment[]): FindModules {
  const known = new Map<SourceFile, Map<string, SourceFile[]>>();
  // A library file is in no list of sources, so its imports are sought where it was found itself.
  const foundIn = new Map<SourceFile, readonly Environment[]>();
  const find = (name: string, importer: SourceFile): SourceFile[] => {
    const own = environments.filter((environment) => sourcesOf(environment).has(importer));
    const files = new Set<SourceFile>();
    for (const environment of own.length > 0 ? own : (foundIn.get(importer) ?? environments)) {
      const file = environment.findModule(name, importer);
      if (!file) continue;
      if (!foundIn.has(file)) foundIn.set(file, [environment]);
      files.add(file);
    }
    return [...files];
  };
  return (name, importer) => {
    const modules = known.get(importer) ?? new Map<string, SourceFile[]>();
    const files = modules.get(name) ?? find(name, importer);
    known.set(importer, modules.set(name, files));
    return files;
  };
}

/** Which sites anyone will hear about. */
export interface Wanted {
  readonly findsHazards: boolean;
  isIgnored(path: string): boolean;
}

/** All that is known of a change before any name is resolved. It holds for every configuration. */
export class Comparison {
  readonly diff: SourceDiff;
  readonly changes: readonly DeclarationChange[];
  readonly corpus: Corpus;
  readonly interests: readonly Interest[];
  /** The changes whose indirect effects were not followed to the end. */
  readonly unfollowed: readonly Spot[];
  /** The new names of which only some uses were tested for ambiguity. */
  readonly crowded: readonly Spot[];

  constructor(
    readonly base: Project,
    readonly head: Project,
    readonly wanted: Wanted,
  ) {
    const [baseFiles, headFiles] = [filesOf(base), filesOf(head)];
    base.prefetch([...baseFiles].filter((file) => !headFiles.has(file)));
    head.prefetch([...headFiles].filter((file) => !baseFiles.has(file)));
    const environments = [...environmentsOf(head), ...environmentsOf(base)];
    this.diff = new SourceDiff(baseFiles, headFiles);
    this.changes = declarationChanges(this.diff, fixedVersions(environments));
    this.corpus = new Corpus([...headFiles], head, this.diff, moduleFinder(environments));
    const { interests, unfollowed, crowded } = affectedSites(this.diff, this.changes, this.corpus);
    this.interests = [...interests, ...(wanted.findsHazards ? hazardInterests(this.diff, this.corpus) : [])];
    this.unfollowed = unfollowed;
    this.crowded = crowded;
  }
}
