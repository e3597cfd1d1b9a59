import { isKnownPreview } from "../semantics/language.js";
import { flagPatterns, type Package, type Stated } from "./package.js";
import { withoutVariables } from "./patterns.js";
import type { Problems } from "./problems.js";
import type { Setting } from "./project.js";
import type { ListField } from "./recipe/recipe.js";

type Values = (field: ListField) => Stated[];

export function flagged(pattern: RegExp, values: Values): Stated[] {
  return values("dflags").flatMap(({ text, places }) => {
    const value = pattern.exec(text)?.[1];
    return value === undefined ? [] : [{ text: value, places }];
  });
}

/** A setting's values, with those that compiler flags give it. */
export function withFlags(field: ListField & keyof typeof flagPatterns, values: Values): Stated[] {
  return [...values(field), ...flagged(flagPatterns[field], values)];
}

/** The version and debug identifiers that part of a recipe sets. A preview counts as the version `-preview=NAME`. */
export function identifiersOf(owner: Package, values: Values, problems: Problems): Setting[] {
  const define = (kind: "version" | "debug", { text, places }: Stated): Setting[] => {
    if (/^[\p{L}\p{M}\p{N}_]+$/u.test(text)) return [{ kind, subject: text, trail: places }];
    const fault = withoutVariables(text) === undefined ? "depends on a variable" : "is not an identifier";
    problems.add(owner.volume.reported(owner.recipePath), `the ${kind} ${JSON.stringify(text)} ${fault}`);
    return [];
  };
  const previews = flagged(flagPatterns.previews, values);
  for (const { text } of previews.filter(({ text }) => !isKnownPreview(text)))
    problems.notes.add(`The flag -preview=${text} is not known, and is taken to change no call.`);
  return [
    ...withFlags("versions", values).flatMap((value) => define("version", value)),
    ...withFlags("debugVersions", values).flatMap((value) => define("debug", value)),
    ...previews.map(
      ({ text, places }): Setting => ({ kind: "version", subject: `-preview=${text.toLowerCase()}`, trail: places }),
    ),
  ];
}
