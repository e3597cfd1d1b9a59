import { groupBy } from "../../collections.js";
import type { Resolution, Site, Target } from "../../semantics/bindings.js";
import type { SourceDiff } from "../source-diff.js";
import { isSameDeclaration } from "./targets.js";
import { spelledInHead } from "./type-names.js";

export function hasSameTargets(diff: SourceDiff, base: Resolution, head: Resolution): boolean {
  const isKept = (before: Target, at: number): boolean => {
    const inPlace = head.targets[at];
    return (
      (inPlace !== undefined && isSameDeclaration(diff, before, inPlace)) ||
      head.targets.some((after) => isSameDeclaration(diff, before, after))
    );
  };
  return base.targets.length === head.targets.length && base.targets.every(isKept);
}

/** By each instance that has their first arguments only, as before their template gained a parameter with a default. */
function byShorterInstance(resolutions: readonly Resolution[]): Map<string, { resolution: Resolution }[]> {
  const shortened = resolutions.flatMap((resolution) =>
    [...resolution.instance.matchAll(/[(,]/g)].map(({ 0: sign, index }) => ({
      resolution,
      instance: `${resolution.instance.slice(0, sign === "(" ? index + 1 : index)})`,
    })),
  );
  return groupBy(shortened, ({ instance }) => instance);
}

/** A site's templates are the same ones on both sides, even if they were renamed or moved, so only their arguments count. */
function argumentsOf(instance: string): string {
  let depth = 0;
  return instance.replace(/[\p{ID_Continue}.]+(?=!)|[()]/gu, (part) => {
    if (part === "(" || part === ")") depth += part === "(" ? 1 : -1;
    else if (depth === 0) return "";
    return part;
  });
}

/** With unknown arguments it is undecided, or is a template's parameter, which each instance replaces. */
function awaitsInstance({ instance, status, targets }: Resolution): boolean {
  const isParameter = ({ kind, container }: Target): boolean => kind === "parameter" && container === "template";
  return instance === "" && (status === "undecided" || targets.some(isParameter));
}

/**
 * What awaits an instance says nothing of the other side's instances, and is compared with what that side means with
 * unknown arguments.
 */
export function pairInstances(diff: SourceDiff, base: Site, head: Site): [Resolution, Resolution][] {
  const isAwaited = base.resolutions.some(awaitsInstance) || head.resolutions.some(awaitsInstance);
  const [before, after] = isAwaited ? [base.generic(), head.generic()] : [];
  if (!before || !after) return pairResolutions(diff, base.resolutions, head.resolutions);
  const known = ({ resolutions }: Site): Resolution[] => resolutions.filter((it) => !awaitsInstance(it));
  return [[before, after], ...pairResolutions(diff, known(base), known(head))];
}

/** A resolution with no instance holds for every instance. An instance that one side lacks has nothing to differ from. */
function pairResolutions(
  diff: SourceDiff,
  base: readonly Resolution[],
  head: readonly Resolution[],
): [Resolution, Resolution][] {
  const [first, only] = [base[0], head[0]];
  if (first && only && base.length + head.length === 2 && first.instance === only.instance) return [[first, only]];

  const byInstance = groupBy(head, ({ instance }) => instance);
  const byArguments = groupBy(head, ({ instance }) => argumentsOf(instance));
  const inBase = groupBy(base, ({ instance }) => instance);
  let extended: ReturnType<typeof byShorterInstance> | undefined;
  const extensionsOf = (instance: string): Resolution[] => {
    extended ??= byShorterInstance(head);
    return extended.get(instance)?.map((it) => it.resolution) ?? [];
  };
  return base.flatMap((before) => {
    const instance = spelledInHead(diff, before.instance);
    const same = byInstance.get(instance) ?? byArguments.get(argumentsOf(instance)) ?? extensionsOf(instance);
    const partners = instance === "" ? head : [...same, ...(byInstance.get("") ?? [])];
    // Instances that differ only in their function literals have one name, so those that agree are taken for each other.
    const namesakes = inBase.get(before.instance)?.filter((it) => it !== before) ?? [];
    return partners
      .filter((after) => !namesakes.some((it) => hasSameTargets(diff, it, after)))
      .map((after): [Resolution, Resolution] => [before, after]);
  });
}
