import { LineMap } from "../../../src/syntax/line-map.js";
import { tokenize } from "../../../src/syntax/tokens.js";
import { type NamedPlace, samePlace, showPlace } from "../../cases/case.js";
import type { CompiledCall } from "../compiler/build.js";
import type { Files } from "../scratch.js";

/** All the calls of one name on one line: the compiler's columns are not those of the name. */
export interface WrittenCall extends NamedPlace {
  readonly compiled: readonly CompiledCall[];
}

export function callKey(call: NamedPlace): string {
  return `${showPlace(call)} ${call.name}`;
}

/**
 * The calls whose target's name is written on their line, by `callKey`. That leaves out those that the compiler adds,
 * such as destructors and a loop's `popFront`, and those through a renaming alias.
 */
export function writtenCalls(calls: readonly CompiledCall[], files: Files): Map<string, WrittenCall> {
  const written = new Set<string>();
  for (const path of new Set(calls.map((call) => call.path))) {
    const text = files.get(path) ?? "";
    const lines = new LineMap(text);
    for (const { kind, start, text: name } of tokenize(text).tokens) {
      if (kind === "identifier") written.add(callKey({ path, line: lines.position(start).line, name }));
    }
  }
  const byKey = new Map<string, NamedPlace & { compiled: CompiledCall[] }>();
  for (const call of calls) {
    const place = { path: call.path, line: call.line, name: call.target.name };
    const key = callKey(place);
    if (!written.has(key) || samePlace(call, call.target)) continue;
    const entry = byKey.get(key) ?? { ...place, compiled: [] };
    entry.compiled.push(call);
    byKey.set(key, entry);
  }
  return byKey;
}

/** The calls of operators' methods, and of a range's in a `foreach`, that their line does not spell; by line. */
export function impliedCalls(calls: readonly CompiledCall[], files: Files): Map<string, WrittenCall> {
  const written = writtenCalls(calls, files);
  const lines = new Map(
    [...new Set(calls.map(({ path }) => path))].map((path) => [path, files.get(path)?.split("\n")]),
  );
  const byLine = new Map<string, NamedPlace & { compiled: CompiledCall[] }>();
  for (const call of calls) {
    const { path, line, target } = call;
    const text = lines.get(path)?.[line - 1] ?? "";
    const isImplied = /^(empty|front|popFront|back|popBack)$/.test(target.name)
      ? text.includes("foreach")
      : /^op(?!Dispatch)[A-Z]/.test(target.name);
    if (!isImplied) continue;
    // The compiler places the members that it generates at their aggregate.
    const isGenerated =
      /^[\w\s@]*\b(struct|class|union) /.test(text) ||
      files.get(target.path)?.split("\n")[target.line - 1]?.includes(target.name) === false;
    if (isGenerated || samePlace(call, target) || written.has(callKey({ path, line, name: target.name }))) continue;
    const entry = byLine.get(showPlace(call)) ?? { path, line, name: target.name, compiled: [] };
    entry.compiled.push(call);
    byLine.set(showPlace(call), entry);
  }
  return byLine;
}

/** As `path:line`. */
export function targetsOf({ compiled }: WrittenCall): Set<string> {
  return new Set(compiled.map(({ target }) => showPlace(target)));
}
