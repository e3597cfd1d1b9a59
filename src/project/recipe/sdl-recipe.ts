import {
  type Configuration,
  faultAt,
  isListField,
  type Recipe,
  type Requirement,
  type Settings,
  type Written,
} from "./recipe.js";
import { parseSdl, type SdlTag } from "./sdlang.js";

function strings(tag: SdlTag): readonly Written[] {
  const bare = tag.values.find((value) => !value.isString);
  if (bare) throw faultAt(bare.line, `${tag.name} takes strings in quotes, not ${bare.text}`);
  return tag.values;
}

function stringAt(tag: SdlTag, index = 0): Written {
  const value = strings(tag)[index];
  if (!value) throw faultAt(tag.line, `${tag.name} needs ${index === 0 ? "a value" : "two values"}`);
  return value;
}

function named(tags: readonly SdlTag[], name: string): SdlTag[] {
  return tags.filter((tag) => tag.name === name);
}

function single(tags: readonly SdlTag[], name: string): Written | undefined {
  const tag = named(tags, name).at(-1);
  return tag && stringAt(tag);
}

function requirement(tag: SdlTag): Requirement {
  const attribute = (name: string): string | undefined => tag.attributes.get(name)?.text;
  const flag = (name: string): boolean => attribute(name) === "true" || attribute(name) === "on";
  return {
    name: stringAt(tag).text,
    line: (tag.attributes.get("path") ?? tag.attributes.get("version") ?? tag).line,
    version: attribute("version"),
    path: attribute("path"),
    repository: attribute("repository"),
    optional: flag("optional"),
    isDefault: flag("default"),
  };
}

function settings(tags: readonly SdlTag[]): Settings {
  return {
    targetType: single(tags, "targetType")?.text,
    mainSourceFile: single(tags, "mainSourceFile"),
    lists: tags.flatMap((tag) =>
      isListField(tag.name)
        ? [{ field: tag.name, platform: tag.attributes.get("platform")?.text ?? "", values: strings(tag) }]
        : [],
    ),
    dependencies: named(tags, "dependency").map(requirement),
    subConfigurations: new Map(named(tags, "subConfiguration").map((tag) => [stringAt(tag).text, stringAt(tag, 1)])),
  };
}

function configuration(tag: SdlTag): Configuration {
  return {
    ...settings(tag.children),
    name: single(tag.children, "name")?.text ?? stringAt(tag).text,
    line: tag.line,
    platforms: named(tag.children, "platforms").flatMap((platforms) => strings(platforms).map(({ text }) => text)),
  };
}

function recipe(tags: readonly SdlTag[]): Recipe {
  const nameless = named(tags, "")[0];
  if (nameless) throw faultAt(nameless.line, "values without a tag; end the line before them with \\ to continue it");
  return {
    ...settings(tags),
    name: single(tags, "name")?.text,
    configurations: named(tags, "configuration").map(configuration),
    buildTypes: new Map(named(tags, "buildType").map((tag) => [stringAt(tag).text, settings(tag.children)])),
    subPackages: named(tags, "subPackage").map((tag) => (tag.values.length > 0 ? stringAt(tag) : recipe(tag.children))),
  };
}

export function parseSdlRecipe(text: string): Recipe {
  return recipe(parseSdl(text));
}
