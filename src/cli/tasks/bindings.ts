import { listBindings } from "../../analysis/list-bindings.js";
import { printableJson } from "../../reporters/printable.js";
import { bindingsText } from "../../reporters/text/bindings.js";
import { folderTree } from "../../trees/folder.js";
import { exitCode, type Outcome } from "../exit-code.js";
import type { BindingsCommand } from "../options.js";
import { loadConfig, withSettings } from "./settings.js";

export async function runBindings(command: BindingsCommand): Promise<Outcome> {
  const { platform, configuration, unittest } = command;
  const tree = folderTree(command.folder);
  const bindings = await withSettings(
    command,
    { config: await loadConfig(command, tree), folder: command.folder },
    (options) => listBindings(tree, { ...options, platform, configuration, unittest }),
  );
  const output = command.format === "json" ? printableJson(bindings) : bindingsText(bindings, command);
  return { output, exitCode: exitCode.passed };
}
