import { getOrAdd } from "../../collections.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Site } from "../bindings.js";
import { inThisWorld } from "../engine/world.js";
import { qualifiedName } from "../model/names.js";
import { isProblem } from "../model/problems.js";
import type { Use } from "./recorder.js";
import { keyOfUse } from "./recorder.js";
import { isSettled, outcomeOf, resolutionOf } from "./resolutions.js";

/** The uses that speak for a site: the one with unknown arguments if it is settled, or else those of its instances. */
function speaking(uses: readonly Use[]): readonly Use[] {
  const generic = uses.filter(({ scope }) => scope.generic);
  const concrete = uses.filter(({ scope }) => !scope.generic);
  const [outermost] = generic;
  if (!outermost) return concrete;
  const isSure = (use: Use): boolean => outcomeOf(use).status !== "undecided";
  const callsAlike = uses.every(({ applied }) => Boolean(applied.call) === Boolean(outermost.applied.call));
  if (isSettled(outermost) && !outermost.scope.label() && callsAlike) return [outermost];
  // An instance that may not compile the site does not speak for those that we could not tell apart.
  if (concrete.every(({ isConditional }) => isConditional) && !isSure(outermost) && concrete.length) return uses;
  if (concrete.length && (outcomeOf(outermost).status !== "resolved" || concrete.every(isSure))) return concrete;
  const specific = generic.filter(({ scope }) => scope.label());
  return specific.length && outcomeOf(outermost).status !== "resolved" ? specific : generic;
}

/** A name that we could not resolve may be a call without parentheses. */
function isCall(use: Use): boolean {
  if (use.applied.call || use.implied) return true;
  const { open, targets } = outcomeOf(use);
  const mayCall = isProblem(use.meaning) && use.reference.usage.kind !== "symbol";
  return mayCall && (open || targets.some(({ kind }) => kind === "function"));
}

function siteOf(first: Use, all: readonly Use[], isUnreached: (use: Use) => boolean): Site {
  const { scope, offset, span, reference, writtenName } = first;
  const uses = speaking(all);
  const resolutions = uses.map(resolutionOf);
  const isLeftOut = inThisWorld(() => isUnreached(first));
  const keyOf = ({ instance, status, targets }: Site["resolutions"][number]): string =>
    `${instance} ${status} ${targets.map((target) => target.offset)}`;
  return {
    file: scope.file,
    offset,
    name: writtenName ?? reference.name,
    operation: first.implied?.operation,
    key: keyOfUse(first),
    span: { start: span.start, end: span.end },
    isCall: uses.some(isCall),
    get unreached(): boolean {
      return all.every((use) => use.isConditional && use.scope.generic) && isLeftOut();
    },
    isInMixin: scope.mixin !== undefined,
    enclosing: qualifiedName(scope.owner),
    generic: inThisWorld(() => {
      const use = all.find(({ scope }) => scope.generic && !scope.label());
      return use && resolutionOf(use);
    }),
    resolutions: [...new Map(resolutions.map((resolution) => [keyOf(resolution), resolution])).values()],
  };
}

/** One site for each position, in the order of the files and then of the text. */
export function sitesOf(
  uses: readonly Use[],
  files: readonly SourceFile[],
  isUnreached: (use: Use) => boolean,
): Site[] {
  const byFile = new Map<SourceFile, Map<string, Use[]>>(files.map((file) => [file, new Map()]));
  for (const use of uses) {
    const inFile = byFile.get(use.scope.file);
    if (inFile) getOrAdd(inFile, `${use.offset} ${keyOfUse(use)}`, (): Use[] => []).push(use);
  }
  return [...byFile.values()].flatMap((inFile) =>
    [...inFile.values()]
      .flatMap((all) => (all[0] ? [siteOf(all[0], all, isUnreached)] : []))
      .sort((first, second) => first.offset - second.offset),
  );
}
