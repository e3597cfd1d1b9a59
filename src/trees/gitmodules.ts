import { limits } from "../limits.js";
import { joinWithin } from "./paths.js";
import type { Tree } from "./tree.js";

export interface SubmoduleRecord {
  readonly name: string;
  readonly url: string | undefined;
}

/** A value in git's configuration syntax, without its quotes and trailing comment. */
function configValue(written: string): string {
  const [value = ""] = /^(?:"(?:[^"\\]|\\.)*"|\\.|[^"#;\\])*/.exec(written) ?? [];
  return value.trim().replace(/\\(.)|"/g, "$1");
}

/** The submodules that the tree's `.gitmodules` describes, by path. */
export function parseGitmodules(tree: Tree): ReadonlyMap<string, SubmoduleRecord> {
  const records = new Map<string, SubmoduleRecord>();
  if (tree.entries.get(".gitmodules")?.kind !== "file") return records;
  const sections = new Map<string, Map<string, string>>();
  let settings: Map<string, string> | undefined;
  const text = new TextDecoder().decode(tree.read(".gitmodules").subarray(0, limits.recipeBytes));
  for (const line of text.split(/\r\n?|\n/).map((written) => written.trim())) {
    if (line.startsWith("[")) {
      const name = /^\[submodule\s+"(.*)"\]/i.exec(line)?.[1];
      settings = name === undefined ? undefined : (sections.get(name) ?? new Map());
      if (name !== undefined && settings) sections.set(name, settings);
    } else {
      const [, key, value = ""] = /^(\w+)\s*=(.*)/.exec(line) ?? [];
      if (key) settings?.set(key.toLowerCase(), configValue(value));
    }
  }
  for (const [name, values] of sections) {
    const path = joinWithin("", values.get("path") ?? "");
    if (path) records.set(path, { name, url: values.get("url") });
  }
  return records;
}
