import { InputError } from "../../errors.js";

/** The settings that can affect what a name means. All others are passed over. */
export const listFields = [
  "sourcePaths",
  "cSourcePaths",
  "importPaths",
  "sourceFiles",
  "excludedSourceFiles",
  "versions",
  "debugVersions",
  "dflags",
] as const;

export type ListField = (typeof listFields)[number];

export function isListField(name: string): name is ListField {
  return listFields.some((field) => field === name);
}

export interface Written {
  readonly text: string;
  readonly line: number;
}

/** One tag or key of a list setting. It may have no values, which still cancels a default. */
export interface ListSetting {
  readonly field: ListField;
  /** Such as `posix-ldc`; empty for all platforms. */
  readonly platform: string;
  readonly values: readonly Written[];
}

/** Where a dependency comes from. */
export interface Locator {
  /** A version, range or `~branch`; with a repository, the commit. */
  readonly version?: string;
  readonly path?: string;
  readonly repository?: string;
  readonly line: number;
}

export interface Requirement extends Locator {
  /** As written: `name`, `name:sub` or `:sub`. */
  readonly name: string;
  readonly optional: boolean;
  readonly isDefault: boolean;
}

export interface Settings {
  readonly targetType?: string;
  readonly mainSourceFile?: Written;
  readonly lists: readonly ListSetting[];
  readonly dependencies: readonly Requirement[];
  /** The configuration wanted of a dependency, by the dependency's name. */
  readonly subConfigurations: ReadonlyMap<string, Written>;
}

export interface Configuration extends Settings {
  readonly name: string;
  readonly line: number;
  readonly platforms: readonly string[];
}

export interface Recipe extends Settings {
  readonly name: string | undefined;
  readonly configurations: readonly Configuration[];
  /** By name. Only the package that is built has a say in them. */
  readonly buildTypes: ReadonlyMap<string, Settings>;
  /** Each is written in place, or is the path of its folder. */
  readonly subPackages: readonly (Recipe | Written)[];
}

export function faultAt(line: number, message: string): InputError {
  return new InputError(`line ${line}: ${message}`);
}
