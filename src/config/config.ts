import type { RuleId, Severity } from "../findings/report.js";

export type Platform = "linux" | "windows" | "macos";

/** `.github/bindwatch.yml`, with its defaults filled in. Plain data. */
export interface Config {
  readonly failOn: Severity | "never";
  readonly rules: Readonly<Partial<Record<RuleId, Severity | "off">>>;
  /** Globs; sites in these paths are not reported. */
  readonly ignore: readonly string[];
  readonly importPaths: readonly string[];
  readonly versions: readonly string[];
  readonly platforms: readonly Platform[];
  /** Analyse with `-unittest`, without it, or both. */
  readonly unittest: boolean | "both";
  /** The recipe's configurations to analyse; all when absent. */
  readonly configurations?: readonly string[];
  /** The release whose Phobos and druntime the App and the Action read, such as `2.111.0`. */
  readonly stdlibRelease?: string;
  /** The users of this library to check too: folders, dub packages or GitHub repositories. */
  readonly dependents?: readonly string[];
  /** Default: never. */
  readonly dependentsFailOn?: Severity | "never";
}

export const defaultConfig: Config = {
  failOn: "error",
  rules: {},
  ignore: [],
  importPaths: [],
  versions: [],
  platforms: ["linux", "windows", "macos"],
  unittest: "both",
};

export const maxConfigBytes = 64 * 1024;

/** Relative to the repository's root. */
export const configPath = ".github/bindwatch.yml";
