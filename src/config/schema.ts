import * as z from "zod/mini";
import { ruleIds } from "../findings/report.js";

/** A key that may be absent, or empty because all that followed it is commented out. */
function setting<T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<z.ZodMiniNullable<T>> {
  return z.optional(z.nullable(schema)).check(z.describe(description));
}

/** `expected` completes the sentence "it must be ...". */
function text(pattern: RegExp, expected: string): z.ZodMiniString<string> {
  return z.string(expected).check(z.regex(pattern, expected));
}

function list<T extends z.ZodMiniType>(item: T, example: string): z.ZodMiniArray<T> {
  return z.array(item, `a list, such as [${example}]`);
}

const maxDependents = 100;
const notEmpty = z.minLength(1, "a list of at least one name");
const ruleLevel = z.optional(z.enum(["error", "warning", "notice", "off"]));
const ruleLevels = Object.fromEntries(ruleIds.map((id) => [id, ruleLevel]));

/** The one definition of the file, from which both its validation and the editors' JSON Schema come. */
export const configSchema = z
  .strictObject(
    {
      $schema: setting(z.string("a URL or a path"), "Where an editor finds this schema."),
      "fail-on": setting(
        z.enum(["error", "warning", "notice", "never"]),
        "The lowest severity of a certain finding that fails the check. Default: error.",
      ),
      rules: setting(
        z.strictObject(ruleLevels, "a mapping, such as {better-overload: error}"),
        "The severity of each rule, or off.",
      ),
      ignore: setting(
        list(
          text(/^(?!!)[^\\\n]{1,1000}$/, "a glob such as vendor/**, without a backslash or a leading !"),
          "vendor/**",
        ),
        "Globs, relative to the repository's root. Calls in these paths are not reported.",
      ),
      "import-paths": setting(
        list(text(/^(?![/\\]|[A-Za-z]:)(?!(.*[/\\])?\.\.([/\\]|$)).+$/, "a folder inside the repository"), "source"),
        "Folders that hold modules, relative to the repository's root, like the compiler's -I.",
      ),
      versions: setting(
        list(text(/^[^\s,=]+$/, "one version identifier"), "UseSSL"),
        "Version identifiers to set, like the compiler's -version.",
      ),
      platforms: setting(
        list(z.enum(["linux", "windows", "macos"]), "linux, windows").check(notEmpty),
        "The platforms to analyse. Default: all three.",
      ),
      unittest: setting(
        z.literal([true, false, "both"]),
        "Analyse with -unittest (true), without it (false) or both ways. Default: both.",
      ),
      configurations: setting(
        list(text(/^.+$/, "a configuration's name"), "library").check(notEmpty),
        "The dub recipe's configurations to analyse. Default: all.",
      ),
      "stdlib-release": setting(
        text(/^\d+\.\d{3}\.\d+(-(beta|rc)\.\d+)?$/, "a release with all three numbers, such as 2.111.0"),
        "The D release whose Phobos and druntime the App and the Action read.",
      ),
      dependents: setting(
        list(text(/^.{1,300}$/, "a folder, a dub package or OWNER/REPO"), "dfmt, dlang-community/DCD").check(
          z.maxLength(maxDependents, `a list of at most ${maxDependents}`),
        ),
        "The users of this library to check too: folders, dub packages NAME[@VERSION], or OWNER/REPO[@REF] on GitHub.",
      ),
      "dependents-fail-on": setting(
        z.enum(["error", "warning", "notice", "never"]),
        "The lowest severity of a certain finding in a dependent that fails the check. Default: never.",
      ),
    },
    "a mapping of keys to values, such as fail-on: error",
  )
  .check(z.meta({ title: "bindwatch configuration", description: "The contents of .github/bindwatch.yml." }));
