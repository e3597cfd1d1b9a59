import { isAbsolute } from "node:path";
import { InvalidArgumentError } from "commander";
import { type ConfigFile, readConfigFile } from "./config-file.js";

type Repeatable = (value: string, earlier?: readonly string[]) => string[];

/** An unset shell variable gives an empty argument, which must not pass for the default. */
export function notEmpty(value: string): string {
  if (value === "") throw new InvalidArgumentError("It must not be empty.");
  return value;
}

export function configFile(value: string): ConfigFile {
  return readConfigFile(notEmpty(value));
}

export function revision(value: string): string {
  if (!/^[^:]*\.\./.test(value)) return notEmpty(value);
  throw new InvalidArgumentError("It must be one revision, not a range.");
}

export function positiveInteger(value: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError("It must be a whole number above zero.");
  return Number(value);
}

export const importPaths: Repeatable = (value, earlier = []) => {
  if (isAbsolute(value)) throw new InvalidArgumentError("It must be relative to the tree.");
  // D compilers accept `-I=source` too.
  return [...earlier, notEmpty(value.replace(/^=/, ""))];
};

export const versionIdentifiers: Repeatable = (value, earlier = []) => {
  if (/^[^\s,=]+$/.test(value)) return [...earlier, value];
  throw new InvalidArgumentError("It must be one identifier; repeat the option for more.");
};

export const dependents: Repeatable = (value, earlier = []) => [...earlier, notEmpty(value)];

/** `NAME=WHAT`. Where there is a default, `NAME` alone will do. */
export function namedVersions(
  byDefault?: string,
): (value: string, earlier?: Record<string, string>) => Record<string, string> {
  return (value, earlier = {}) => {
    const [, name, what = byDefault] = /^(\w[\w.:-]*)(?:=(.+))?$/s.exec(value) ?? [];
    if (name === undefined || what === undefined)
      throw new InvalidArgumentError("It must be NAME=VERSION or NAME=FOLDER.");
    if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`It names ${name} a second time.`);
    return { ...earlier, [name]: what };
  };
}
