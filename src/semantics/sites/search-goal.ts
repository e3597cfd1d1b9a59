import type { WantedInstances } from "../bindings.js";
import type { Instance, TemplateSymbol } from "../model/symbols.js";
import type { Use } from "./recorder.js";
import { usedInstances } from "./walk.js";

/** Whether a search has found what it is for. Once true, it stays so. */
export type Goal = () => boolean;

export const allInstances: Goal = () => false;

/** The goal of having those instances of a template in which these uses are wanted. */
export function goalFor(template: TemplateSymbol, uses: readonly Use[], wanted: WantedInstances): Goal {
  const lists = uses.map(({ scope, offset }) => wanted(scope.file, offset));
  if (lists.length === 0 || lists.includes(undefined)) return allInstances;
  // A use is named by every instance around it, from the outermost in.
  const outer = template.scope.label();
  let missing = [...new Set(lists.flatMap((names) => names ?? []))].filter((it) => it !== "" && it.startsWith(outer));
  const seen = new Set<Instance>();
  return () => {
    for (const instance of missing.length > 0 ? usedInstances(template) : []) {
      if (seen.has(instance)) continue;
      seen.add(instance);
      const name = instance.table().scope.label();
      missing = missing.filter((it) => !it.startsWith(name));
    }
    return missing.length === 0;
  };
}
