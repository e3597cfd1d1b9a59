import type { Build } from "../project/project.js";

const aspects: readonly ((build: Build) => string)[] = [
  (build) => build.platform,
  (build) => (build.unittest ? "unittest" : "no unittest"),
  (build) => (build.configuration === undefined ? "" : `config:${build.configuration}`),
];

/** Every choice of aspects, the smaller ones first. */
const combinations = Array.from({ length: 2 ** aspects.length }, (_, bits) =>
  aspects.filter((_, at) => bits & (1 << at)),
)
  .toSorted((a, b) => a.length - b.length)
  .slice(1);

/** Names some of a package's builds by what sets them apart from the others; undefined when they are all of them. */
export function nameBuilds(some: readonly Build[], all: readonly Build[]): string[] | undefined {
  const wanted = new Set(some);
  if (all.every((build) => wanted.has(build))) return undefined;
  const descriptions = combinations.flatMap((chosen) => {
    const nameOf = (build: Build): string =>
      chosen
        .map((aspect) => aspect(build))
        .filter(Boolean)
        .join(" ");
    return [...new Set(some.map(nameOf))].map((name) => ({ name, builds: all.filter((it) => nameOf(it) === name) }));
  });
  const exact = descriptions.filter(({ builds }) => builds.every((build) => wanted.has(build)));

  const names: string[] = [];
  const left = new Set(wanted);
  for (const build of wanted) {
    if (!left.has(build)) continue;
    const gain = ({ builds }: (typeof exact)[number]): number => builds.filter((it) => left.has(it)).length;
    const [best] = exact.filter(({ builds }) => builds.includes(build)).toSorted((a, b) => gain(b) - gain(a));
    names.push(best?.name ?? build.label);
    for (const covered of best?.builds ?? []) left.delete(covered);
  }
  // On its own, a configuration goes by its bare name.
  return [...new Set(names)].map((name) => name.replace(/^config:(?!unittest$)/, ""));
}
