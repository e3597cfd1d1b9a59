import type { Selection, UndeclaredOverride } from "../bindings.js";
import { hidingMethodsIn, undeclaredOverridesIn } from "../declarations/overrides.js";
import { tableOfModule } from "../lookup/table-lookup.js";
import type { Program } from "../program.js";
import { genericInstance } from "../templates/instances.js";
import { SiteFilter } from "./filter.js";
import { targetOf } from "./targets.js";
import { Walker } from "./walker.js";

/** Of the classes that a selection touches. */
export function undeclaredOverrides(program: Program, selection: Selection): UndeclaredOverride[] {
  const filter = new SiteFilter([selection]);
  const isWanted = (name: string): boolean => selection.names?.has(name) ?? true;
  const found: UndeclaredOverride[] = [];
  const walker: Walker = new Walker({
    touches: (span, scope) => filter.touches(span, scope),
    declarationsOnly: true,
    template: (symbol) => walker.instance(genericInstance(symbol)),
    aggregate: (symbol) => {
      for (const [method, base] of undeclaredOverridesIn(symbol, isWanted))
        found.push({ method: targetOf(method), base: targetOf(base), hides: false });
      for (const [method, base] of hidingMethodsIn(symbol, isWanted))
        found.push({ method: targetOf(method), base: targetOf(base), hides: true });
    },
  });
  for (const file of filter.files()) walker.table(tableOfModule(program.moduleOf(file)));
  return found;
}
