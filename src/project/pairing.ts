import type { SourceFile } from "../syntax/source-file.js";
import { nameOf } from "../trees/paths.js";
import { baseName, haveVersion } from "./package.js";
import type { Build, Project, Unit } from "./project.js";

export interface BuildPair {
  /** In head. */
  readonly unit: Unit;
  readonly base: Build;
  readonly head: Build;
}

function sourcePaths(unit: Unit): Set<string> {
  const lists = new Set(unit.builds.map((build) => build.environment.sources));
  return new Set([...lists].flatMap((sources) => sources.map((file) => file.path)));
}

/** The same configuration, else one that head has lost and so may have renamed, else the default. */
function counterpart(build: Build, unit: Unit, baseUnit: Unit): Build | undefined {
  const alike = baseUnit.builds.filter((it) => it.platform === build.platform && it.unittest === build.unittest);
  const same = alike.find((it) => it.configuration === build.configuration);
  if (same) return same;
  const renamed = alike.find((it) => !unit.builds.some((other) => other.configuration === it.configuration));
  const isFirst = unit.builds.find((it) => it.platform === build.platform)?.configuration === build.configuration;
  return renamed ?? (isFirst ? alike[0] : undefined);
}

/** The units of base that had a file of head. A new path may be where a vanished file of the same name has moved to. */
function formerUnits(base: Project, head: Project): (path: string) => readonly Unit[] {
  const [byPath, byName] = [new Map<string, Unit[]>(), new Map<string, Unit[]>()];
  const add = (map: Map<string, Unit[]>, key: string, unit: Unit): void => {
    if (!map.get(key)?.push(unit)) map.set(key, [unit]);
  };
  for (const unit of base.units.filter((it) => !it.isContext)) {
    for (const path of sourcePaths(unit)) {
      add(byPath, path, unit);
      if (!head.tree.entries.has(path)) add(byName, nameOf(path), unit);
    }
  }
  return (path) => byPath.get(path) ?? byName.get(nameOf(path)) ?? [];
}

/**
 * What to compare with what. A unit is paired with its namesake, and with each unit that it took files from, so that
 * adding a recipe or moving a package hides nothing. A configuration that head adds has no past to differ from.
 */
export function pairBuilds(base: Project, head: Project): BuildPair[] {
  const formerUnitsOf = formerUnits(base, head);
  return head.units.flatMap((unit) => {
    if (unit.isContext) return [];
    const named = base.units.filter((it) => it.name === unit.name && !it.isContext);
    const namesake =
      named.find((it) => it.recipePath === unit.recipePath && it.folder === unit.folder) ??
      named.find((it) => it.folder === unit.folder) ??
      named.find((it) => !head.units.some((other) => other.name === it.name && other.folder === it.folder));
    const partners = new Set(namesake ? [namesake] : []);
    for (const path of sourcePaths(unit)) {
      const former = formerUnitsOf(path);
      if (former[0] && !former.some((it) => partners.has(it))) partners.add(former[0]);
    }
    return [...partners].flatMap((partner) =>
      unit.builds.flatMap((build) => {
        const before = counterpart(build, unit, partner);
        return before ? [{ unit, base: before, head: build }] : [];
      }),
    );
  });
}

export interface Assignment {
  readonly unit: Unit;
  readonly build: Build;
  readonly files: readonly SourceFile[];
}

/** The files of the sub-packages that a build imports from its own package's family. */
function borrowedSources(project: Project, unit: Unit, { environment }: Build): SourceFile[] {
  const family = `${baseName(unit.name)}:`;
  return project.units
    .filter((it) => it !== unit && it.name.startsWith(family) && environment.versions.has(haveVersion(it.name)))
    .flatMap((it) => it.builds[0]?.environment.sources ?? [])
    .filter((file) => environment.findModule(file.declaredModuleName() ?? "", file) === file);
}

/**
 * Gives every source to one build: a unit's default where one lists it, else the first that does. A sub-package goes
 * with the member of its family that uses most of the others, because that is where its templates are instantiated.
 */
export function assignSources(project: Project): Assignment[] {
  const defaults = project.units
    .flatMap((unit) =>
      unit.builds.slice(0, 1).map((build) => ({ unit, build, borrowed: borrowedSources(project, unit, build) })),
    )
    .sort((a, b) => b.borrowed.length - a.borrowed.length);
  const others = project.units.flatMap((unit) => unit.builds.slice(1).map((build) => ({ unit, build, borrowed: [] })));
  const taken = new Set<SourceFile>();
  return [...defaults, ...others].flatMap(({ unit, build, borrowed }) => {
    const files = [...new Set([...build.environment.sources, ...borrowed])].filter((file) => !taken.has(file));
    for (const file of files) taken.add(file);
    return files.length > 0 ? [{ unit, build, files }] : [];
  });
}
