import { groupBy } from "../collections.js";
import { lineAt, type Passage, textOf } from "../diff/text.js";
import type { Fix, LineEdit } from "../findings/report.js";
import type { Binder } from "../semantics/bindings.js";
import type { Environment } from "../semantics/environment.js";
import type { Reach } from "../semantics/reach.js";
import type { Rebinding } from "../verdict/rebinding.js";

/** Replaces part of one line. */
export interface Replacement extends Passage {
  readonly text: string;
}

/** A fix that has not been verified. */
export interface Proposal extends Pick<Fix, "kind" | "description"> {
  readonly replacements: readonly Replacement[];
  /** The names whose sites it could disturb, in the files that it edits. */
  readonly names: ReadonlySet<string>;
}

/** One configuration of head. */
export interface HeadBuild {
  readonly environment: Environment;
  readonly reach: Reach;
  readonly binder: Binder;
  /** Those of the cause that hold in it. */
  readonly rebindings: readonly Rebinding[];
}

/** The certain rebindings of one cause. */
export interface Problem {
  readonly rebindings: readonly Rebinding[];
  readonly builds: readonly HeadBuild[];
}

function byPlace(a: Replacement, b: Replacement): number {
  return a.start - b.start || a.end - b.end;
}

/** `text` starts at `offset` of the file that the replacements are in. */
export function applyReplacements(text: string, replacements: readonly Replacement[], offset = 0): string {
  const parts: string[] = [];
  let done = 0;
  for (const { start, end, text: inserted } of replacements.toSorted(byPlace)) {
    parts.push(text.slice(done, start - offset), inserted);
    done = end - offset;
  }
  return parts.join("") + text.slice(done);
}

/** Whether each stays on its line and clear of the others, so that they can be offered as edits of lines. */
export function areSeparate(replacements: readonly Replacement[]): boolean {
  return [...groupBy(replacements, (it) => it.file).values()].every((inFile) =>
    inFile.sort(byPlace).every((it, at) => !textOf(it).includes("\n") && it.end <= (inFile[at + 1]?.start ?? it.end)),
  );
}

export function lineEditsOf(replacements: readonly Replacement[]): LineEdit[] {
  const byLine = groupBy(replacements, ({ file, start }) => `${file.path}:${file.position(start).line}`);
  return [...byLine.values()].flatMap((onLine) => {
    const [first] = onLine;
    if (!first) return [];
    const line = lineAt(first.file, first.start);
    const original = textOf(line);
    const replacement = applyReplacements(original, onLine, line.start);
    return [{ path: first.file.path, line: first.file.position(first.start).line, original, replacement }];
  });
}
