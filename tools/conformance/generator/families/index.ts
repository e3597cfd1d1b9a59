import type { Random } from "../../random.js";
import type { Program } from "../program.js";
import { conditions } from "./conditions.js";
import { current } from "./current.js";
import { expressions } from "./expressions.js";
import { instances } from "./instances.js";
import { members } from "./members.js";
import { mergedSets, methods, operators, overloads, templates } from "./overloads.js";
import { ranges } from "./ranges.js";
import { scopes } from "./scopes.js";

export const families: ReadonlyMap<string, (random: Random) => Program> = new Map([
  ["overloads", overloads],
  ["templates", templates],
  ["instances", instances],
  ["merged-sets", mergedSets],
  ["methods", methods],
  ["operators", operators],
  ["scopes", scopes],
  ["members", members],
  ["expressions", expressions],
  ["conditions", conditions],
  ["ranges", ranges],
]);

/** These are for LDC alone, as they need D 2.112. */
export const currentFamilies: typeof families = new Map([["current", current]]);
