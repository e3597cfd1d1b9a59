import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { explain } from "../../analysis/explain.js";
import { InputError } from "../../errors.js";
import { printableJson } from "../../reporters/printable.js";
import { explanationText } from "../../reporters/text/explanation.js";
import { requireFolder } from "../../trees/disk.js";
import { folderTree } from "../../trees/folder.js";
import { exitCode, type Outcome } from "../exit-code.js";
import type { ExplainCommand } from "../options.js";
import { loadConfig, withSettings } from "./settings.js";

export async function runExplain(command: ExplainCommand): Promise<Outcome> {
  const { platform, configuration, unittest } = command;
  const [, file, line, column] = /^(.+?):([1-9]\d*)(?::([1-9]\d*))?:?$/s.exec(command.position) ?? [];
  if (file === undefined) throw new InputError(`'${command.position}' is not FILE:LINE or FILE:LINE:COLUMN`);
  const { root, path } = locate(file, command.root);
  const position = { path, line: Number(line), column: column === undefined ? undefined : Number(column) };

  const tree = folderTree(root);
  const explanation = await withSettings(
    command,
    { config: await loadConfig(command, tree), folder: root },
    (options) => explain(tree, position, { ...options, platform, configuration, unittest }),
  );
  const output = command.format === "json" ? printableJson(explanation) : explanationText(explanation, command);
  return { output, exitCode: exitCode.passed };
}

/** `file` is relative to the current folder, or to the root, as it is in a report. */
function locate(file: string, namedRoot: string | undefined): { root: string; path: string } {
  if (namedRoot !== undefined) requireFolder(namedRoot);
  const found = [resolve(file), resolve(namedRoot ?? projectRoot(process.cwd()), file)].find(existsSync);
  if (found === undefined) throw new InputError(`${file} does not exist`);
  const folder = realpathSync(dirname(found));
  const root = namedRoot === undefined ? projectRoot(folder) : realpathSync(namedRoot);
  if (!contains(root, folder)) throw new InputError(`${file} is not inside ${namedRoot}`);
  return { root, path: relative(root, join(folder, basename(found))).replaceAll(sep, "/") };
}

/** The repository around `folder`, else its outermost dub package, else the current folder if it lies there. */
function projectRoot(folder: string): string {
  const ancestors = [folder];
  for (let current = folder; current !== dirname(current); current = dirname(current)) ancestors.push(dirname(current));
  const has = (ancestor: string, name: string): boolean => existsSync(join(ancestor, name));
  return (
    ancestors.find((ancestor) => has(ancestor, ".git")) ??
    ancestors.findLast((ancestor) => has(ancestor, "dub.json") || has(ancestor, "dub.sdl")) ??
    (contains(process.cwd(), folder) ? process.cwd() : folder)
  );
}

function contains(outer: string, inner: string): boolean {
  const way = relative(outer, inner);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
