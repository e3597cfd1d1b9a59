import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { diffArrays } from "diff";
import { type Case, type CaseSide, isBuiltInSide, isMarkedTarget, samePlace, showPlace } from "../../cases/case.js";
import { type Build, type CompiledCall, RejectedError } from "../compiler/build.js";
import { compiledCalls, judge } from "../compiler/judge.js";
import { withFolder } from "../scratch.js";

/** Why the compiler disagrees with a case's expectation; empty when it bears it out. */
export async function disprove(example: Case): Promise<string[]> {
  const before = await callsOn(example, example.base);
  if (before instanceof RejectedError) return [`the base does not compile: ${before.message}`];
  const after = await callsOn(example, example.head);
  if (example.expectation === "broken") return disproveBroken(example, after);
  if (after instanceof RejectedError) return [`the head does not compile: ${after.message}`];

  const rebound = reboundLines(example, before, after);
  return [
    ...(example.words.has("run") ? await wrongExitStatuses(example) : []),
    ...(example.expectation === "quiet" ? disproveQuiet(example, rebound) : disproveRebound(example, rebound)),
    ...(example.expectation === "rebound" && !example.words.has("run") ? wrongTargets(example, before, after) : []),
  ];
}

/** Why the compiler does not bind the marked calls of a fixed head as it binds those of the base. */
export async function disproveRestored(example: Case, fixed: CaseSide): Promise<string[]> {
  const [before, after] = [await callsOn(example, example.base), await callsOn(example, fixed)];
  if (before instanceof RejectedError) return [`the base does not compile: ${before.message}`];
  if (after instanceof RejectedError) return [`the fixed head does not compile: ${after.message}`];
  if (example.words.has("run")) return wrongExitStatus(example, "fixed head", fixed, 1);
  // An edited or moved target has no line to follow, so it goes by its name.
  const kept = keptLines(example);
  const unedited = new Set(kept.values());
  const reachedBy = (side: CaseSide, calls: readonly CompiledCall[], lineOf: (place: string) => string | undefined) => {
    const marked = calls.filter((call) => side.marks.call.some((site) => samePlace(site, call)));
    const names = marked.map(({ target }) => lineOf(showPlace(target)) ?? target.name);
    return [...new Set(names)].sort().join(", ");
  };
  const inLibrary = (place: string): string | undefined => (place.startsWith("<std>/") ? place : undefined);
  const wanted = reachedBy(example.base, before, (place) => kept.get(place) ?? inLibrary(place));
  const reached = reachedBy(fixed, after, (place) => (unedited.has(place) ? place : inLibrary(place)));
  const isTaken = after.some(
    (call) => fixed.marks.call.some((site) => samePlace(site, call)) && isMarkedTarget(example, "now", call.target),
  );
  return reached === wanted && !isTaken ? [] : [`the fixed calls reach ${reached} instead of ${wanted}`];
}

function withBuild<T>(example: Case, side: CaseSide, use: (build: Build) => Promise<T>): Promise<T> {
  const sources = [...side.files.keys()].filter((path) => /\.[dci]$/.test(path)).sort();
  const flags = ["-I.", ...example.versions.map((version) => `-fversion=${version}`)];
  return withFolder(side.files, (root) => use({ root, sources, flags }));
}

async function callsOn(example: Case, side: CaseSide): Promise<CompiledCall[] | RejectedError> {
  try {
    return await withBuild(example, side, (build) =>
      compiledCalls({ ...build, flags: [...build.flags, "-funittest"] }),
    );
  } catch (error) {
    if (error instanceof RejectedError) return error;
    throw error;
  }
}

function disproveBroken(example: Case, head: CompiledCall[] | RejectedError): string[] {
  if (!(head instanceof RejectedError)) return ["the head compiles"];
  const { call: calls } = example.head.marks;
  if (calls.length === 0) return ["no line is marked @call"];
  const blamed = head.errors.flatMap((error) => [error, ...error.related]);
  return calls
    .filter((call) => !blamed.some((place) => samePlace(place, call)))
    .map((call) => `the head does not fail at ${showPlace(call)}, but with: ${head.message}`);
}

function disproveQuiet(example: Case, rebound: ReadonlySet<string>): string[] {
  if (example.words.has("moved")) return rebound.size > 0 ? [] : ["it says `moved`, but every target stays in place"];
  return [...rebound].map((line) => `the target of ${line} changes`);
}

function disproveRebound(example: Case, rebound: ReadonlySet<string>): string[] {
  const marked = example.head.marks.call.map(showPlace);
  if (marked.length === 0) return ["no line is marked @call"];
  // Virtual calls and variables are not in the call graph; for those the exit status is the proof.
  // An edited line, or one that called nothing, has no old target to lose: the marks are its proof.
  const isMarkedOnly = example.words.has("edited") || isBuiltInSide(example, "was") || isBuiltInSide(example, "now");
  const unchanged = example.words.has("run") || isMarkedOnly ? [] : marked.filter((line) => !rebound.has(line));
  return [
    ...[...rebound].filter((line) => !marked.includes(line)).map((line) => `${line} changes but is not marked`),
    ...unchanged.map((line) => `${line} is marked but keeps its target`),
  ];
}

function wrongTargets(example: Case, before: readonly CompiledCall[], after: readonly CompiledCall[]): string[] {
  const check = (mark: "was" | "now", side: CaseSide, calls: readonly CompiledCall[]): string[] =>
    side.marks.call.flatMap((site) => {
      const targets = calls.filter((call) => samePlace(call, site)).map(({ target }) => target);
      if (isBuiltInSide(example, mark) && targets.every(({ path }) => path.startsWith("<std>/"))) return [];
      if (targets.some((target) => isMarkedTarget(example, mark, target))) return [];
      return [`${showPlace(site)} does not reach @${mark}, but ${targets.map(showPlace).join(", ") || "nothing"}`];
    });
  return [...check("was", example.base, before), ...check("now", example.head, after)];
}

function wrongExitStatus(example: Case, label: string, side: CaseSide, expected: number): Promise<string[]> {
  return withBuild(example, side, async (build) => {
    const program = join(build.root, "program");
    await judge().link(build, program);
    const { status } = spawnSync(program, { timeout: 10_000 });
    return status === expected ? [] : [`the ${label} exits with ${status} instead of ${expected}`];
  });
}

async function wrongExitStatuses(example: Case): Promise<string[]> {
  const headStatus = example.expectation === "quiet" ? 1 : 2;
  return [
    ...(await wrongExitStatus(example, "base", example.base, 1)),
    ...(await wrongExitStatus(example, "head", example.head, headStatus)),
  ];
}

/** The calls of a member that the compiler writes are placed on the struct's line, where no call is written. */
function isGenerated({ path, line }: CompiledCall, { files }: CaseSide): boolean {
  return /^struct [^(]*$/.test(files.get(path)?.split("\n")[line - 1] ?? "");
}

/** The head's unedited lines that lose one target and gain another. */
function reboundLines(example: Case, before: readonly CompiledCall[], after: readonly CompiledCall[]): Set<string> {
  const inHead = keptLines(example);
  const oldTargets = new Map<string, string[]>();
  for (const call of before) {
    const line = inHead.get(showPlace(call));
    if (line === undefined || isGenerated(call, example.base)) continue;
    const target = showPlace(call.target);
    const counterpart = target.startsWith("<std>/") ? target : (inHead.get(target) ?? "edited");
    oldTargets.set(line, [...(oldTargets.get(line) ?? []), counterpart]);
  }
  const rebound = [...oldTargets].filter(([line, old]) => {
    const current = after.filter((call) => showPlace(call) === line).map(({ target }) => showPlace(target));
    return old.some((target) => !current.includes(target)) && current.some((target) => !old.includes(target));
  });
  return new Set(rebound.map(([line]) => line));
}

/** Where each unedited line of the base is in the head. */
function keptLines({ base, head }: Case): Map<string, string> {
  const kept = new Map<string, string>();
  for (const [path, text] of base.files) {
    let [oldLine, newLine] = [1, 1];
    for (const { added, removed, count } of diffArrays(text.split("\n"), head.files.get(path)?.split("\n") ?? [])) {
      for (let index = 0; index < count && !added && !removed; index++) {
        kept.set(showPlace({ path, line: oldLine + index }), showPlace({ path, line: newLine + index }));
      }
      if (!added) oldLine += count;
      if (!removed) newLine += count;
    }
  }
  return kept;
}
