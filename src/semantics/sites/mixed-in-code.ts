import type { Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { MemberTable } from "../lookup/member-table.js";
import { forEachMixin, tableOfModule } from "../lookup/table-lookup.js";
import { writtenText } from "../model/written-text.js";
import type { Program } from "../program.js";
import type { MixedInCode } from "../reach.js";
import { SiteFilter } from "./filter.js";
import { Walker } from "./walker.js";

/** What the mixin at a place among declarations, outside any template, brings into its scope. */
export function mixedInCode(program: Program, file: SourceFile, mixin: Span): MixedInCode {
  const [names, texts] = [new Set<string>(), new Set<string>()];
  let isOpen = false;
  const add = (table: MemberTable): void => {
    const { scope, index } = table;
    for (const name of index.named.keys()) names.add(name);
    for (const { declaration } of index.all) texts.add(writtenText(declaration, scope));
    for (const { condition } of index.conditions) texts.add(writtenText(condition, scope));
    for (const entry of index.generators) {
      const tables = table.expand(entry);
      if ("kind" in tables) isOpen = true;
      else for (const each of tables) add(each);
    }
    if (forEachMixin(table, (inner) => add(inner.table))) isOpen = true;
  };
  const filter = new SiteFilter([{ file, spans: [mixin] }]);
  new Walker({
    touches: (span, scope) => !scope.mixin && filter.touches(span, scope),
    declarationsOnly: true,
    generated: (table) => table.scope.mixin && add(table),
    unexpanded: () => {
      isOpen = true;
    },
    mixedIn: (instance) => add(instance.table()),
  }).table(tableOfModule(program.moduleOf(file)));
  return { names: [...names], isOpen, texts: [...texts] };
}
