import { membersOf, moduleNameOf, type OutlineEntry, outlineOf } from "../diff/outline.js";
import type { NotAnalysed, Report } from "../findings/report.js";
import type { Project, Unit } from "../project/project.js";
import { mentionsMissingModule } from "../semantics/model/problems.js";
import { signatureOf } from "../syntax/signature.js";
import type { SourceFile } from "../syntax/source-file.js";
import { summariseImports } from "../syntax/summary/imports.js";
import { childOf, folderOf, foldersUpFrom } from "../trees/paths.js";

interface Sides {
  readonly base: Project;
  readonly head: Project;
  isIgnored(path: string): boolean;
  /** A dependency that is out of reach may be the way by which a library's change gets to its dependent. */
  readonly isDependent: boolean;
}

function keyOf({ path, reason }: NotAnalysed): string {
  return `${path}\n${reason}`;
}

function sourcesOf(units: readonly Unit[]): Map<string, SourceFile> {
  const lists = new Set(units.flatMap(({ builds }) => builds.map(({ environment }) => environment.sources)));
  return new Map([...lists].flat().map((file) => [file.path, file]));
}

function hasSyntaxError(file: SourceFile): boolean {
  const parse = (entry: OutlineEntry): void => {
    const { declaration } = entry;
    signatureOf(declaration);
    if (declaration.kind === "function" && declaration.body) file.block(declaration.body);
    membersOf(entry).forEach(parse);
  };
  if (file.problems().length === 0) outlineOf(file).forEach(parse);
  return file.problems().length > 0;
}

function isImported(file: SourceFile, project: Project): boolean {
  const stem = moduleNameOf(file).split(".").at(-1) ?? "";
  const all = [...sourcesOf(project.units).values()];
  project.prefetch(all);
  const imports = all
    .filter((other) => other !== file && other.text()?.includes(stem))
    .flatMap((importer) => summariseImports(importer.text() ?? "").modules.map((name) => ({ importer, name })))
    .filter(({ name }) => name.endsWith(stem));
  const environments = project.units.flatMap(({ builds }) => builds.map((it) => it.environment));
  return imports.some(({ importer, name }) =>
    environments.some(({ sources, findModule }) => sources.includes(importer) && findModule(name, importer) === file),
  );
}

/** A test input or a snippet: no recipe builds it, nothing imports it, and it had no bindings that it could lose. */
function fragmentTest({ base, head }: Sides): (path: string) => boolean {
  const isLoose = (unit: Unit): boolean => unit.recipePath === undefined && !unit.isContext;
  const [before, after] = [sourcesOf(base.units.filter(isLoose)), sourcesOf(head.units.filter(isLoose))];
  const listed = sourcesOf([...base.units, ...head.units].filter((unit) => !isLoose(unit)));
  return (path) => {
    const [old, file] = [before.get(path), after.get(path)];
    if (!file || listed.has(path) || path.startsWith("<")) return false;
    // Outside all packages it may be a program, and the fault our parser's.
    const isInPackage = foldersUpFrom(folderOf(path)).some((folder) =>
      ["dub.json", "dub.sdl"].some((name) => head.tree.entries.has(childOf(folder, name))),
    );
    const isFragment = old ? isInPackage && hasSyntaxError(old) : file.problems().length > 0;
    return Boolean(isFragment) && !isImported(file, head);
  };
}

function remark(what: string, paths: readonly string[]): string[] {
  const distinct = [...new Set(paths)];
  const more = distinct.length > 5 ? ` and ${distinct.length - 5} more` : "";
  return distinct.length > 0 ? [`${what}: ${distinct.slice(0, 5).join(", ")}${more}.`] : [];
}

/** Leaves under "not analysed" what this change can reach. What is ignored goes, and standing oddities become notes. */
export function withoutStandingGaps(report: Report, sides: Sides): Report {
  const wanted = report.notAnalysed.filter(({ path }) => !sides.isIgnored(path));
  if (wanted.length === 0) return { ...report, notAnalysed: wanted };
  const isFragment = fragmentTest(sides);
  const fragments = [...new Set(wanted.map(({ path }) => path))].filter(isFragment);
  const gaps = wanted.filter(({ path }) => !fragments.includes(path));

  const unknowns = [...gaps.map(({ reason }) => reason), ...report.findings.flatMap(({ unknown }) => unknown ?? [])];
  const inBase = new Set(sides.base.missingCode.map(keyOf));
  const isNeeded = sides.isDependent || unknowns.some(mentionsMissingModule);
  const unneeded = new Set(isNeeded ? [] : sides.head.missingCode.map(keyOf).filter((key) => inBase.has(key)));
  const standing = gaps.filter((gap) => unneeded.has(keyOf(gap))).map(({ path }) => path);
  return {
    ...report,
    notAnalysed: gaps.filter((gap) => !unneeded.has(keyOf(gap))),
    notes: [
      ...report.notes,
      ...remark("This change does not need the code that is unavailable for", standing),
      ...remark("These do not parse, but nothing builds or imports them", fragments),
    ],
  };
}
