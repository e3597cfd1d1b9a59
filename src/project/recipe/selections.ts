import { parseJson } from "./json.js";
import { locatorFrom } from "./json-recipe.js";
import { faultAt, type Locator } from "./recipe.js";

/** `dub.selections.json`. */
export interface Selections {
  /** Whether it also applies to packages in the folders below. */
  readonly inheritable: boolean;
  readonly versions: ReadonlyMap<string, Locator>;
}

export function parseSelections(text: string): Selections {
  const members = parseJson(text).members("a selections file");
  const fileVersion = members.get("fileVersion");
  if (fileVersion?.value !== 1) throw faultAt(fileVersion?.line ?? 1, "fileVersion must be 1");
  const versions = [...(members.get("versions")?.members("versions") ?? [])];
  return {
    inheritable: members.get("inheritable")?.value === true,
    versions: new Map(versions.map(([name, json]) => [name, locatorFrom(name, json)])),
  };
}
