import { type Json, parseJson } from "./json.js";
import {
  type Configuration,
  faultAt,
  isListField,
  type ListSetting,
  type Locator,
  type Recipe,
  type Requirement,
  type Settings,
  type Written,
} from "./recipe.js";

type Members = ReadonlyMap<string, Json>;

function stringIn(members: Members, key: string): Written | undefined {
  return members.get(key)?.string(key);
}

function itemsIn(members: Members, key: string): readonly Json[] {
  return members.get(key)?.items(key) ?? [];
}

function pairsIn(members: Members, key: string): [string, Json][] {
  return [...(members.get(key)?.members(key) ?? [])];
}

/** A version, or an object that says more. Recipes and selections files spell it alike. */
export function locatorFrom(name: string, json: Json): Locator {
  if (json.isString) return { version: json.string(name).text, line: json.line };
  const members = json.members(`the dependency ${name}`);
  const [version, path] = [stringIn(members, "version"), stringIn(members, "path")];
  const repository = stringIn(members, "repository");
  return {
    version: version?.text,
    path: path?.text,
    repository: repository?.text,
    line: (path ?? version ?? json).line,
  };
}

function requirement([name, json]: [string, Json]): Requirement {
  const flag = (key: string): boolean => !json.isString && json.members(name).get(key)?.value === true;
  return { ...locatorFrom(name, json), name, optional: flag("optional"), isDefault: flag("default") };
}

function listSetting([key, json]: [string, Json]): ListSetting[] {
  const [name = "", ...suffix] = key.split("-");
  const platform = suffix.join("-");
  if (name === "sourcePath") return [{ field: "sourcePaths", platform, values: [json.string(key)] }];
  const field = name === "files" ? "sourceFiles" : name;
  if (!isListField(field)) return [];
  return [{ field, platform, values: json.items(key).map((item) => item.string(`each of ${key}`)) }];
}

function settings(members: Members): Settings {
  // Older releases of dub ignore a platform suffix here. Newer ones drop the key, and cannot build what needs it.
  const dependencyKeys = [...members.keys()].filter((key) => /^dependencies(?:-|$)/.test(key));
  return {
    targetType: stringIn(members, "targetType")?.text,
    mainSourceFile: stringIn(members, "mainSourceFile"),
    lists: [...members].flatMap(listSetting),
    dependencies: dependencyKeys.flatMap((key) => pairsIn(members, key).map(requirement)),
    subConfigurations: new Map(pairsIn(members, "subConfigurations").map(([name, json]) => [name, json.string(name)])),
  };
}

function configuration(json: Json): Configuration {
  const members = json.members("a configuration");
  const name = stringIn(members, "name");
  if (!name) throw faultAt(json.line, "a configuration needs a name");
  const platforms = itemsIn(members, "platforms").map((item) => item.string("a platform").text);
  return { ...settings(members), name: name.text, line: name.line, platforms };
}

function recipe(json: Json): Recipe {
  const members = json.members("a recipe");
  return {
    ...settings(members),
    name: stringIn(members, "name")?.text,
    configurations: itemsIn(members, "configurations").map(configuration),
    buildTypes: new Map(pairsIn(members, "buildTypes").map(([name, it]) => [name, settings(it.members(name))])),
    subPackages: itemsIn(members, "subPackages").map((item) => (item.isString ? item.string("a path") : recipe(item))),
  };
}

export function parseJsonRecipe(text: string): Recipe {
  return recipe(parseJson(text));
}
