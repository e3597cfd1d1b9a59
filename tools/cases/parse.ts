import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ruleIds } from "../../src/findings/report.js";
import { type Case, type CaseSide, expectations, type Mark, type Place } from "./case.js";

const markNames: readonly Mark[] = ["call", "was", "now"];
const anyMark = /\s*\/\/@(?:call|was|now)/g;

/** Reads the before-and-after format that docs/testing.md describes. */
export function parseCases(text: string): Case[] {
  return text
    .split(/^=== /m)
    .slice(1)
    .map((block) => parseCase(block.split(/\r?\n/)));
}

export function readCases(path: string): Case[] {
  return parseCases(readFileSync(path, "utf8"));
}

/** The paths of a folder's `.cases` files, sorted. */
export function caseFiles(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(".cases"));
  return names.sort().map((name) => join(folder, name));
}

function parseCase([header = "", ...lines]: readonly string[]): Case {
  const [name = "", expected, ...rest] = header.trim().split(/\s+/);
  const expectation = expectations.find((known) => known === expected);
  if (expectation === undefined) {
    throw new Error(`case ${name}: the expectation must be one of ${expectations.join(", ")}`);
  }
  const words = new Map(rest.map(splitWord));
  const rule = ruleIds.find((known) => known === words.get("rule"));
  if (words.has("rule") && rule === undefined) {
    throw new Error(`case ${name}: there is no rule "${words.get("rule")}"`);
  }
  const firstFile = lines.findIndex((line) => line.startsWith("--- "));
  if (firstFile < 0) throw new Error(`case ${name} has no files`);

  const version = words.get("version");
  const comments = lines.slice(0, firstFile).filter((line) => line.startsWith("#"));
  const body = lines.slice(firstFile);
  return {
    name,
    expectation,
    description: comments.map((line) => line.slice(1).trim()).join(" "),
    words,
    rule,
    versions: version === undefined ? [] : [version],
    base: sideOf(body, "+"),
    head: sideOf(body, "-"),
  };
}

function splitWord(word: string): [string, string] {
  const [key = "", ...value] = word.split("=");
  return [key, value.join("=")];
}

function sideOf(body: readonly string[], otherSide: "+" | "-"): CaseSide {
  const linesByPath = new Map<string, string[]>();
  const marks: Record<Mark, Place[]> = { call: [], was: [], now: [] };
  let path = "";
  for (const line of body) {
    if (line.startsWith("--- ")) {
      path = line.slice(4).trim();
    } else if (line !== "" && !line.startsWith(otherSide)) {
      const lines = linesByPath.get(path) ?? [];
      linesByPath.set(path, lines);
      lines.push(line.replace(/^[+-]/, "").replace(anyMark, ""));
      for (const mark of markNames) {
        if (line.includes(`//@${mark}`)) marks[mark].push({ path, line: lines.length });
      }
    }
  }
  const files = new Map([...linesByPath].map(([file, lines]) => [file, `${lines.join("\n")}\n`]));
  return { files, marks };
}
