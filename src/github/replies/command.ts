import { createHash } from "node:crypto";
import type { Finding } from "../../findings/report.js";

export const acceptCommand = "/bindwatch accept";

/** Names one cause with one old and one new target. People's replies hold these, so it must never change. */
export function codeOf({ causeId, before, after }: Finding): string {
  const identity = [causeId, before.symbol, before.signature, after?.symbol, after?.signature];
  return createHash("sha256").update(JSON.stringify(identity)).digest("hex").slice(0, 20);
}

export function codesOf(findings: readonly Finding[]): string[] {
  return [...new Set(findings.map(codeOf))];
}

/**
 * The codes after each command in a comment; none stands for what the comment above it shows. Other words are the
 * writer's reasons. A command starts a line, and is not one when quoted, fenced or hidden.
 */
export function readCommands(body: string): string[][] {
  const visible = body
    .replace(/^ {0,3}(```+|~~~+)[\s\S]*?(?:^ {0,3}\1|$(?![\s\S]))/gm, "")
    .replace(/<!--[\s\S]*?(?:-->|$)/g, "<>");
  const commands = visible.matchAll(/^ {0,3}\/bindwatch[ \t]+accept(?![\w-])(.*)/gim);
  return [...commands].map(([, rest = ""]) => rest.toLowerCase().match(/(?<=\s)[\da-f]{16,24}\b/g) ?? []);
}
