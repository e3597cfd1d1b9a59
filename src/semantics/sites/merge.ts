import { getOrAdd } from "../../collections.js";
import type { Declaration, Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Resolution, Site } from "../bindings.js";
import { currentWorld, inWorld } from "../engine/world.js";
import { qualifiedName } from "../model/names.js";
import { isProblem } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { Instance } from "../model/symbols.js";
import type { Evaluation } from "./evaluation.js";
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

/** The uses at one token that have one key. */
interface Group {
  readonly first: Use;
  readonly key: string;
  readonly uses: Use[];
  readonly evaluations: number[];
  isAltered: boolean;
}

/** Whether all instances of a template were resolved. */
export type IsExhausted = (template: Declaration) => boolean;

function templateAround(scope: Scope): Instance | undefined {
  let inner: Scope | undefined = scope;
  while (inner && inner.owner.kind !== "instance") inner = inner.parent;
  return inner?.owner.kind === "instance" ? inner.owner : undefined;
}

function distinctResolutions(uses: readonly Use[]): Resolution[] {
  const resolutions = uses.map(resolutionOf);
  const keyOf = ({ instance, status, targets }: Resolution): string =>
    `${instance} ${status} ${targets.map((target) => target.offset)}`;
  return uses.length > 1 ? [...new Map(resolutions.map((it) => [keyOf(it), it])).values()] : resolutions;
}

/** Most sites turn out the same on both sides by their basis alone, so what they mean is worked out on demand. */
class MergedSite implements Site {
  readonly file: SourceFile;
  readonly offset: number;
  readonly name: string;
  readonly operation: Site["operation"];
  readonly key: string;
  readonly isInMixin: boolean;
  readonly #group: Group;
  readonly #world = currentWorld();
  readonly #isExhausted: IsExhausted;
  #meaning: Pick<Site, "isCall" | "resolutions"> | undefined;

  constructor(group: Group, isExhausted: IsExhausted) {
    const { scope, offset, reference, writtenName, implied } = group.first;
    this.file = scope.file;
    this.offset = offset;
    this.name = writtenName ?? reference.name;
    this.operation = implied?.operation;
    this.key = group.key;
    this.isInMixin = scope.mixin !== undefined;
    this.#group = group;
    this.#isExhausted = isExhausted;
  }

  get span(): Span {
    const { start, end } = this.#group.first.span;
    return { start, end };
  }

  get enclosing(): string {
    return qualifiedName(this.#group.first.scope.owner);
  }

  get isAltered(): boolean {
    return this.#group.isAltered;
  }

  get basis(): string {
    return this.#group.evaluations.join();
  }

  get isCall(): boolean {
    return this.meaning().isCall;
  }

  get resolutions(): readonly Resolution[] {
    return this.meaning().resolutions;
  }

  get unreached(): boolean {
    const { first, uses } = this.#group;
    const instance = uses.every((use) => use.isConditional && use.scope.generic) && templateAround(first.scope);
    return instance ? inWorld(this.#world, () => this.#isExhausted(instance.template.declaration)) : false;
  }

  generic(): Resolution | undefined {
    const use = this.#group.uses.find(({ scope }) => scope.generic && !scope.label());
    return use && inWorld(this.#world, () => resolutionOf(use));
  }

  private meaning(): Pick<Site, "isCall" | "resolutions"> {
    this.#meaning ??= inWorld(this.#world, () => {
      const uses = speaking(this.#group.uses);
      return { isCall: uses.some(isCall), resolutions: distinctResolutions(uses) };
    });
    return this.#meaning;
  }
}

/** Sorts uses by their sites. */
export class SiteUses {
  private readonly files = new Map<SourceFile, Map<number, Group[]>>();

  add(use: Use, { id }: Evaluation, isAltered = true): void {
    const inFile = getOrAdd(this.files, use.scope.file, () => new Map<number, Group[]>());
    const atToken = getOrAdd(inFile, use.offset, (): Group[] => []);
    const key = keyOfUse(use);
    const group = atToken.find((it) => it.key === key);
    if (!group) {
      atToken.push({ first: use, key, uses: [use], evaluations: [id], isAltered });
      return;
    }
    group.uses.push(use);
    group.isAltered ||= isAltered;
    if (group.evaluations.at(-1) !== id) group.evaluations.push(id);
  }

  /** In the order of the files, the given ones first, and then of the text. */
  sites(first: readonly SourceFile[], isExhausted: IsExhausted): Site[] {
    const sites: Site[] = [];
    for (const file of new Set([...first, ...this.files.keys()])) {
      const tokens = [...(this.files.get(file) ?? [])].sort(([a], [b]) => a - b);
      for (const [, groups] of tokens) for (const group of groups) sites.push(new MergedSite(group, isExhausted));
    }
    return sites;
  }
}
