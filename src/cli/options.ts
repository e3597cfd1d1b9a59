import type { Config, Platform } from "../config/config.js";
import type { ReportFormat } from "../reporters/format.js";
import type { UpgradeRequest } from "../upgrade/request.js";
import type { ConfigFile } from "./config-file.js";

// The parsed command line, as plain data that can cross to the analysis thread.

export interface SharedOptions {
  readonly importPath?: readonly string[];
  readonly dVersion?: readonly string[];
  readonly stdlib?: string;
  readonly config?: ConfigFile;
  readonly cache: boolean;
  readonly offline?: boolean;
  /** For the commands that compare two sides. */
  readonly budget?: number;
  readonly colour: boolean;
}

export interface CheckCommand extends SharedOptions {
  readonly format: ReportFormat;
  readonly repository?: string;
  readonly base?: string;
  readonly head?: string;
  readonly mergeBase?: boolean;
  readonly exhaustive?: boolean;
  readonly staged?: boolean;
  readonly baseDir?: string;
  readonly headDir?: string;
  readonly baseStdlib?: string;
  readonly headStdlib?: string;
  readonly failOn?: Config["failOn"];
  readonly fix?: boolean;
  readonly dependent?: readonly string[];
  /** Whether those of the config are checked. */
  readonly dependents: boolean;
  readonly dependentsFailOn?: Config["failOn"];
}

export interface UpgradeCommand extends SharedOptions, UpgradeRequest {
  readonly format: ReportFormat;
  readonly folder: string;
  readonly failOn?: Config["failOn"];
  readonly fix?: boolean;
}

export interface BuildChoice extends SharedOptions {
  readonly format: "text" | "json";
  readonly platform?: Platform;
  readonly configuration?: string;
  readonly unittest?: boolean;
}

export interface BindingsCommand extends BuildChoice {
  readonly folder: string;
}

export interface ExplainCommand extends BuildChoice {
  readonly position: string;
  readonly root?: string;
}

export interface HistoryCommand extends SharedOptions {
  readonly format: "text" | "json";
  readonly repository?: string;
  readonly head: string;
  readonly maxCount: number;
  readonly dependent?: readonly string[];
  readonly failOn?: Config["failOn"];
}
