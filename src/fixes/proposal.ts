import { groupBy } from "../collections.js";
import { lineAt, type Passage, textOf } from "../diff/text.js";
import type { Fix, LineEdit } from "../findings/report.js";
import type { Binder } from "../semantics/bindings.js";
import type { Environment } from "../semantics/environment.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Rebinding } from "../verdict/rebinding.js";

/** Replaces part of one line. */
export interface Replacement extends Passage {
  readonly text: string;
}

/** A fix that has not been verified. */
export interface Proposal extends Pick<Fix, "kind" | "description"> {
  readonly replacements: readonly Replacement[];
  /** The names whose sites it could disturb, and where they are. */
  readonly names: ReadonlySet<string>;
  readonly files: readonly SourceFile[];
}

/** One configuration of head. */
export interface HeadBuild {
  readonly environment: Environment;
  readonly binder: Binder;
  /** Those of the cause that hold in it. */
  readonly rebindings: readonly Rebinding[];
}

/** The certain rebindings of one cause. */
export interface Problem {
  readonly rebindings: readonly Rebinding[];
  readonly builds: readonly HeadBuild[];
}

/** `text` starts at `offset` of the file that the replacements are in. */
export function applyReplacements(text: string, replacements: readonly Replacement[], offset = 0): string {
  return replacements
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, it) => result.slice(0, it.start - offset) + it.text + result.slice(it.end - offset), text);
}

/** Whether each stays on its line and clear of the others, so that they can be offered as edits of lines. */
export function areSeparate(replacements: readonly Replacement[]): boolean {
  return replacements.every(
    (a, index) =>
      !textOf(a).includes("\n") &&
      replacements.slice(index + 1).every((b) => a.file !== b.file || a.end <= b.start || b.end <= a.start),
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
