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

/** As `path:line`. */
export function targetsOf({ compiled }: WrittenCall): Set<string> {
  return new Set(compiled.map(({ target }) => showPlace(target)));
}
