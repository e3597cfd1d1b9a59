import type { Deferred } from "../../src/syntax/ast/index.js";
import { inFull } from "../../src/syntax/sketch/lazy-declaration.js";
import type { SourceFile } from "../../src/syntax/source-file.js";

export type SyntaxObject = Readonly<Record<string, unknown>>;

function isObject(value: unknown): value is SyntaxObject {
  return typeof value === "object" && value !== null;
}

function isDeferred(value: unknown): value is Deferred {
  return isObject(value) && value.kind === "deferred";
}

/** Visits every object of a file's syntax, asking for each deferred body on the way. */
export function forEachNode(file: SourceFile, visit: (node: SyntaxObject) => void): void {
  const waiting: unknown[] = [file.syntax()];
  for (let node = waiting.pop(); node; node = inFull(waiting.pop())) {
    if (!isObject(node)) continue;
    if (!Array.isArray(node)) visit(node);
    for (const value of Object.values(node)) {
      if (isDeferred(value))
        waiting.push(node.kind === "aggregate" || node.kind === "template" ? file.members(value) : file.block(value));
      else if (isObject(value)) waiting.push(value);
    }
  }
}

/** Visits every object under `root` without entering deferred bodies. */
export function forEachWritten(root: unknown, visit: (node: SyntaxObject) => void): void {
  if (!isObject(root)) return;
  if (!Array.isArray(root)) visit(root);
  for (const value of Object.values(root)) forEachWritten(value, visit);
}

/** A plain copy of some syntax, with deferred bodies parsed and no undefined fields. */
export function expanded(file: SourceFile, node: unknown): unknown {
  if (!isObject(node)) return node;
  if (Array.isArray(node)) return node.map((item) => expanded(file, item));
  const fields = Object.entries(inFull(node)).filter(([, value]) => value !== undefined);
  const parsed = (value: unknown): unknown => {
    if (!isDeferred(value)) return value;
    const holdsMembers = node.kind === "aggregate" || node.kind === "template";
    return holdsMembers ? { ...value, kind: "declarations", declarations: file.members(value) } : file.block(value);
  };
  return Object.fromEntries(fields.map(([key, value]) => [key, expanded(file, parsed(value))]));
}
