import type { core } from "zod/mini";
import { InputError } from "../errors.js";
import { ruleIds } from "../findings/report.js";
import { decodeText } from "../syntax/decode.js";
import { type Config, configPath, defaultConfig, maxConfigBytes } from "./config.js";
import { nearest } from "./nearest.js";
import { configSchema } from "./schema.js";
import { YamlFile } from "./yaml-file.js";

/** Reads a configuration file. Throws an `InputError` that starts with `path:line:` for the first fault in it. */
export function parseConfig(bytes: Uint8Array, path: string = configPath): Config {
  if (bytes.length > maxConfigBytes) throw new InputError(`${path}: larger than ${maxConfigBytes / 1024} KiB`);
  const file = new YamlFile(textOf(bytes), path);
  const result = configSchema.safeParse(file.value ?? {});
  if (!result.success) {
    const faults = result.error.issues.map((issue) => describe(issue, file));
    const first = faults.reduce((earliest, fault) => (fault.offset < earliest.offset ? fault : earliest));
    throw file.error(first.offset, first.message);
  }
  const { data } = result;
  return {
    failOn: data["fail-on"] ?? defaultConfig.failOn,
    rules: data.rules ?? defaultConfig.rules,
    ignore: data.ignore ?? defaultConfig.ignore,
    importPaths: data["import-paths"] ?? defaultConfig.importPaths,
    versions: data.versions ?? defaultConfig.versions,
    platforms: data.platforms ? [...new Set(data.platforms)] : defaultConfig.platforms,
    unittest: data.unittest ?? defaultConfig.unittest,
    ...(data.configurations && { configurations: data.configurations }),
    ...(data["stdlib-release"] && { stdlibRelease: data["stdlib-release"] }),
    ...(data.dependents && { dependents: [...new Set(data.dependents)] }),
    ...(data["dependents-fail-on"] && { dependentsFailOn: data["dependents-fail-on"] }),
  };
}

/** A code page cannot be told from its bytes, so they become U+FFFD, which only a comment may hold. */
function textOf(bytes: Uint8Array): string {
  const isWide = bytes.includes(0);
  return decodeText(isWide ? bytes : Buffer.from(new TextDecoder().decode(bytes)));
}

interface Fault {
  readonly offset: number;
  readonly message: string;
}

function describe(issue: core.$ZodIssue, file: YamlFile): Fault {
  if (issue.code === "unrecognized_keys") return unknownKey([...issue.path, ...issue.keys.slice(0, 1)], file);

  const { offset, typed } = file.locate(issue.path);
  const name = issue.path.filter((key) => typeof key === "string").join(".");
  const subject = name === "" ? "the file" : `${typeof issue.path.at(-1) === "number" ? "each of " : ""}"${name}"`;
  const found = typed ? `, not ${quote(typed)}` : "";
  if (issue.code !== "invalid_value") {
    return { offset, message: `${subject} must be ${issue.message}${found}${punctuationHint(issue, typed ?? "")}` };
  }

  const values = issue.values.map(String);
  const choices = `${values.slice(0, -1).join(", ")} or ${values.at(-1)}`;
  const meant = typed && nearest(typed, values);
  const hint = meant === typed ? "; remove its quotes" : `; did you mean "${meant}"?`;
  return { offset, message: `${subject} must be ${choices}${found}${meant ? hint : ""}` };
}

/** For a value that looks right, but that YAML reads as another type. */
function punctuationHint(issue: core.$ZodIssue, typed: string): string {
  if (issue.code !== "invalid_type") return "";
  if (issue.expected === "object" && /^[\w-]+:\S/.test(typed)) return "; put a space after the colon";
  const isListItem = typeof issue.path.at(-1) === "number";
  return issue.expected === "string" && isListItem && typed !== "" ? "; put it in quotes" : "";
}

function unknownKey(keys: readonly PropertyKey[], file: YamlFile): Fault {
  const name = String(keys.at(-1));
  const { offset } = file.locate(keys);
  if (keys.length > 1) {
    return { offset, message: `unknown rule ${quote(name)}; did you mean "${nearest(name, ruleIds)}"?` };
  }
  if (ruleIds.some((rule) => rule === name)) {
    return { offset, message: `${quote(name)} is a rule; indent it under "rules:"` };
  }
  const settings = Object.keys(configSchema.shape).filter((key) => key !== "$schema");
  return { offset, message: `unknown key ${quote(name)}; did you mean "${nearest(name, settings)}"?` };
}

function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
