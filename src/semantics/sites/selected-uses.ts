import type { Declaration } from "../../syntax/ast/index.js";
import type { Selection } from "../bindings.js";
import { tableOfModule } from "../lookup/table-lookup.js";
import type { TemplateSymbol } from "../model/symbols.js";
import type { Program } from "../program.js";
import { genericInstance } from "../templates/instances.js";
import type { Evaluation } from "./evaluation.js";
import { SiteFilter } from "./filter.js";
import type { SiteUses } from "./merge.js";
import { isSettled } from "./resolutions.js";
import type { Surveyed } from "./survey.js";
import { Walker } from "./walker.js";

/** Adds the uses of selected sites. The survey is needed only if unknown arguments leave one of them unsettled. */
export function addSelectedUses(
  found: SiteUses,
  program: Program,
  selections: readonly Selection[],
  surveyed: () => Surveyed,
): void {
  const filter = new SiteFilter(selections);
  const needed = new Set<Declaration>();
  let unsettled = 0;
  const evaluated = (evaluation: Evaluation, isGeneric: boolean): void => {
    if (isGeneric && evaluation.isPartial) unsettled++;
    for (const use of evaluation.uses) {
      if (!filter.selects(use)) continue;
      found.add(use, evaluation);
      if (isGeneric && (use.isConditional || !isSettled(use))) unsettled++;
    }
  };
  const template = (symbol: TemplateSymbol): void => {
    const before = unsettled;
    walker.instance(genericInstance(symbol));
    if (unsettled > before) needed.add(symbol.declaration);
  };
  const walker: Walker = new Walker({
    touches: (span, scope) => filter.touches(span, scope),
    evaluated: (evaluation, _code, scope) => evaluated(evaluation, scope.generic),
    unexpanded: (_span, scope) => {
      if (scope.generic) unsettled++;
    },
    template,
  });
  for (const file of filter.files()) walker.table(tableOfModule(program.moduleOf(file)));
  for (const declaration of needed)
    for (const instance of surveyed().instancesOf(declaration)) walker.instance(instance);
}
