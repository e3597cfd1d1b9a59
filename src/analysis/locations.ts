import { createHash } from "node:crypto";
import type { Comparison } from "../compare/comparison.js";
import { entryAt, lineageOf, type OutlineEntry } from "../diff/outline.js";
import { parameterTypesOf } from "../diff/pairing/likeness.js";
import { lineAt, type Spot, textOf } from "../diff/text.js";
import type { Cause, DeclarationLocation, SiteLocation } from "../findings/report.js";
import type { BlamedSetting } from "../project/blame.js";
import type { Project } from "../project/project.js";
import type { Target } from "../semantics/bindings.js";
import { decodeText } from "../syntax/decode.js";
import { signatureOf } from "../syntax/signature.js";
import type { Rebinding } from "../verdict/rebinding.js";

export function siteLocation({ file, offset, name }: Rebinding["site"]): SiteLocation {
  return { path: file.path, ...file.position(offset), name, source: textOf(lineAt(file, offset)) };
}

export function declarationLocation(
  { symbol, kind, file, offset, declaration }: Target,
  project: Project,
): DeclarationLocation {
  const { line } = file.position(offset);
  const signature = declaration
    ? signatureOf(declaration)
    : `${kind} ${kind === "module" ? symbol : symbol.split(".").at(-1)}`;
  const url = project.urlOf(file, line);
  return { symbol, path: file.path, line, signature, ...(url && { url }) };
}

export function recipeText({ path, side }: BlamedSetting, comparison: Comparison): string {
  const { tree } = comparison[side];
  const entry = tree.entries.get(path);
  if (entry?.kind === "submodule") return `Subproject commit ${entry.id}`;
  return entry?.kind === "file" ? decodeText(tree.read(path)) : "";
}

function digest(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 16);
}

function squeezed(line: string): string {
  return line.replace(/\/\/.*|\s+/g, "");
}

/** The id says what the line reads and in which declaration, so it lasts while lines around it come and go. */
export function causeOf(blamed: Spot | BlamedSetting, comparison: Comparison): { cause: Cause; causeId: string } {
  if (!("file" in blamed)) {
    const source = recipeText(blamed, comparison).split("\n")[blamed.line - 1] ?? "";
    return { cause: { ...blamed, source }, causeId: digest(blamed.path, blamed.side, source.replace(/[\s,]/g, "")) };
  }
  const { side, file, offset } = blamed;
  const line = lineAt(file, offset);
  const source = textOf(line);
  const holders = holdersOf(blamed, line.start);
  const above = textOf({ file, start: holders[0]?.start ?? 0, end: line.start }).split("\n");
  const content = squeezed(source);
  // The first test only saves squeezing most lines of a long file.
  const isTwin = (other: string): boolean =>
    other.trimStart().startsWith(content.charAt(0)) && squeezed(other) === content;
  const twins = above.filter(isTwin).length;
  const names = holders.map((entry) => entry.name + parameterTypesOf(entry.declaration));
  const cause = { path: file.path, line: file.position(offset).line, side, source };
  return { cause, causeId: digest(file.path, side, names, source ? [content, twins] : cause.line) };
}

/** The declarations that begin above a line and hold it, from the inside out. */
function holdersOf({ file, offset }: Spot, lineStart: number): OutlineEntry[] {
  const entry = file.text() === undefined ? undefined : entryAt(file, offset);
  return entry ? lineageOf(entry).filter(({ start }) => start < lineStart) : [];
}
