import { noConfiguration, type Package } from "./package.js";
import type { Target } from "./platforms.js";
import type { Configuration } from "./recipe/recipe.js";

/** Each package with all that it depends on in any configuration, depth first from the root and by name. */
export type DependencyMap = ReadonlyMap<Package, readonly Package[]>;

function allows(parent: Package, own: Configuration, child: Package, { name }: Configuration): boolean {
  return (parent.subConfiguration(own, child.name)?.text ?? name) === name;
}

/** A dependency is built as a library if it can be. */
function candidatesOf(dependency: Package, target: Target): readonly Configuration[] {
  const libraries = dependency.configurationsFor(target).filter((it) => it.targetType !== "executable");
  if (libraries.length > 0) return libraries;
  return dependency.recipe.configurations.length > 0 ? [noConfiguration] : dependency.configurations;
}

/**
 * One configuration for each package, as dub chooses them: each in turn takes its first that the `subConfiguration`s
 * of all others can go along with. Where they contradict each other, and dub would give up, the earlier one holds.
 */
export function chooseConfigurations(
  dependencies: DependencyMap,
  root: Package,
  configuration: Configuration,
  target: Target,
): Map<Package, Configuration> {
  const left = new Map([...dependencies.keys()].map((it) => [it, candidatesOf(it, target)]));
  left.set(root, [configuration]);
  const of = (owner: Package): readonly Configuration[] => left.get(owner) ?? [];
  const narrow = (owner: Package, fits: (it: Configuration) => boolean): boolean => {
    const kept = of(owner).filter(fits);
    if (kept.length === 0 || kept.length === of(owner).length) return false;
    left.set(owner, kept);
    return true;
  };
  const edges = [...dependencies].flatMap(([parent, children]) =>
    children.filter((child) => parent.configures(child.name)).map((child) => ({ parent, child })),
  );
  const propagate = (): void => {
    for (let changed = true; changed; ) {
      changed = false;
      for (const { parent, child } of edges) {
        if (narrow(child, (it) => of(parent).some((own) => allows(parent, own, child, it)))) changed = true;
        if (narrow(parent, (own) => of(child).some((it) => allows(parent, own, child, it)))) changed = true;
      }
    }
  };
  propagate();
  const chosen = new Map<Package, Configuration>();
  for (const owner of dependencies.keys()) {
    const [first = noConfiguration] = of(owner);
    chosen.set(owner, first);
    if (narrow(owner, (it) => it === first)) propagate();
  }
  return chosen;
}
