import type { Config } from "../../config/config.js";
import { checkDependent } from "../../dependents/check-dependent.js";
import type { Report } from "../../findings/report.js";
import type { CheckCommand } from "../options.js";
import { withSettings } from "./settings.js";
import { openSides } from "./sides.js";

export interface DependentCheck {
  readonly command: CheckCommand;
  readonly config: Config;
  readonly where: string;
  /** What `where` is relative to, if it is a folder. */
  readonly folder: string;
}

export function runDependent({ command, config, where, folder }: DependentCheck): Promise<Report> {
  const { base, head, folder: libraryFolder } = openSides(command);
  const { headStdlib: stdlib = command.stdlib } = command;
  return withSettings(command, { config, folder: libraryFolder }, (options) =>
    checkDependent(base, head, where, { ...options, stdlib, folder }),
  );
}
