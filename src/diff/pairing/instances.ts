import { groupBy } from "../../collections.js";
import type { Resolution, Site } from "../../semantics/bindings.js";
import type { SourceDiff } from "../source-diff.js";
import { isSameToken } from "./targets.js";
import { spelledInHead } from "./type-names.js";

export function instancesOf({ resolutions }: Site): string[] {
  return resolutions.map(({ instance }) => instance);
}

export function hasSameTargets(diff: SourceDiff, base: Resolution, head: Resolution): boolean {
  return (
    base.targets.length === head.targets.length &&
    base.targets.every((before) => head.targets.some((after) => isSameToken(diff, before, after)))
  );
}

/** Whether an instance is another with more arguments, as when its template gains a parameter with a default. */
function extendsInstance(longer: string, shorter: string): boolean {
  const open = shorter.slice(0, -1);
  return longer.startsWith(open.endsWith("(") ? open : `${open},`);
}

function lacksInstances({ resolutions }: Site): boolean {
  return resolutions.every(({ instance, status }) => instance === "" && status === "undecided");
}

/** A resolution with no instance holds for every instance. An instance that one side lacks has nothing to differ from. */
export function pairInstances(diff: SourceDiff, base: Site, head: Site): [Resolution, Resolution][] {
  if (lacksInstances(base) !== lacksInstances(head)) {
    const [before, after] = [base.generic(), head.generic()];
    if (before && after) return [[before, after]];
  }
  const byInstance = groupBy(head.resolutions, ({ instance }) => instance);
  return base.resolutions.flatMap((before) => {
    const instance = spelledInHead(diff, before.instance);
    const same = byInstance.get(instance) ?? head.resolutions.filter((it) => extendsInstance(it.instance, instance));
    const partners = instance === "" ? head.resolutions : [...same, ...(byInstance.get("") ?? [])];
    // Instances that differ only in their function literals have one name, so those that agree are taken for each other.
    const namesakes = base.resolutions.filter((it) => it !== before && it.instance === before.instance);
    return partners
      .filter((after) => !namesakes.some((it) => hasSameTargets(diff, it, after)))
      .map((after): [Resolution, Resolution] => [before, after]);
  });
}
