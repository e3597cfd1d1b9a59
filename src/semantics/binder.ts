import type { Binder, Selection, UndeclaredOverride, UsersOf } from "./bindings.js";
import { hidingMethodsIn, undeclaredOverridesIn } from "./declarations/overrides.js";
import { inWorld } from "./engine/world.js";
import type { Environment } from "./environment.js";
import { tableOfModule } from "./lookup/table-lookup.js";
import { Program } from "./program.js";
import { Collector } from "./sites/collector.js";
import { SiteFilter } from "./sites/filter.js";
import { sitesOf } from "./sites/merge.js";
import { targetOf } from "./sites/targets.js";
import { Walker } from "./sites/walker.js";
import { genericInstance } from "./templates/instances.js";

function undeclaredOverrides(program: Program, selection: Selection): UndeclaredOverride[] {
  const filter = new SiteFilter([selection]);
  const found: UndeclaredOverride[] = [];
  const walker: Walker = new Walker({
    touches: (span, scope) => filter.touches(span, scope),
    declarationsOnly: true,
    wants: () => false,
    record: () => undefined,
    template: (symbol) => walker.instance(genericInstance(symbol)),
    aggregate: (symbol) => {
      for (const [method, base] of undeclaredOverridesIn(symbol, (name) => filter.wants(name))) {
        found.push({ method: targetOf(method), base: targetOf(base), hides: false });
      }
      for (const [method, base] of hidingMethodsIn(symbol, (name) => filter.wants(name))) {
        found.push({ method: targetOf(method), base: targetOf(base), hides: true });
      }
    },
  });
  for (const file of filter.files()) walker.table(tableOfModule(program.moduleOf(file)));
  return found;
}

/** The front end for one environment. It computes on demand, and remembers what it has computed. */
export function createBinder(environment: Environment, usersOf: UsersOf = () => environment.sources): Binder {
  const program = new Program();
  const world = program.worldOf(environment);
  const collector = new Collector(program, usersOf);
  return {
    sites: async (selections, wanted) =>
      inWorld(world, () => {
        const collected = collector.collect(selections, wanted);
        const files = selections.map(({ file }) => file);
        return sitesOf(collected.uses, files, (use) => collector.isUnreached(use, collected));
      }),
    undeclaredOverrides: (selection) => inWorld(world, () => undeclaredOverrides(program, selection)),
    work: () => program.steps,
    testedVersions: () => program.testedVersions,
  };
}
