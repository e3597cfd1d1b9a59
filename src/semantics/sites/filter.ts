import { getOrAdd } from "../../collections.js";
import type { Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Selection } from "../bindings.js";
import type { Scope } from "../model/scope.js";
import { spellingsOf } from "../model/written-text.js";
import { methodsOf } from "../operations/methods.js";
import type { Use } from "./recorder.js";

/** Constructors and operators are called without their names being written. */
export const isImplicitName = (name: string): boolean => name === "this" || /^op[A-Z]/.test(name);

export const holdsOffset = ({ start, end }: Span, offset: number): boolean => start <= offset && offset < end;

/** The stretches of a file that can hold a selected site. */
function regionsOf({ file, names, spans }: Selection): readonly Span[] {
  const whole = spans ?? [{ start: 0, end: Number.POSITIVE_INFINITY }];
  if (!names || [...names].some(isImplicitName)) return whole;
  const offsets = [...names]
    .flatMap((name) => spellingsOf(name, file.text() ?? ""))
    .filter((offset) => whole.some((span) => holdsOffset(span, offset)));
  return offsets.map((start) => ({ start, end: start + 1 }));
}

/** Says which code needs to be evaluated for the selected sites, and which uses are theirs. */
export class SiteFilter {
  private readonly selections = new Map<SourceFile, Selection[]>();
  private readonly regions = new Map<SourceFile, readonly Span[]>();
  private readonly names: ReadonlySet<string> | undefined;

  constructor(selections: readonly Selection[]) {
    for (const selection of selections)
      getOrAdd(this.selections, selection.file, (): Selection[] => []).push(selection);
    this.names = selections.every(({ names }) => names)
      ? new Set(selections.flatMap(({ names = [] }) => [...names]))
      : undefined;
  }

  private regionsIn(file: SourceFile): readonly Span[] {
    return getOrAdd(this.regions, file, () => this.selections.get(file)?.flatMap(regionsOf) ?? []);
  }

  files(): SourceFile[] {
    return [...this.selections.keys()].filter((file) => this.regionsIn(file).length > 0);
  }

  coversAllOf(file: SourceFile): boolean {
    return this.selections.get(file)?.some(({ names, spans }) => !names && !spans) ?? false;
  }

  wants(name: string): boolean {
    return this.names?.has(name) ?? true;
  }

  offsets({ file, mixin }: Scope): readonly number[] | undefined {
    const regions = this.regionsIn(file);
    const areNames = this.selections.get(file)?.every(({ names }) => names && ![...names].some(isImplicitName));
    return areNames && !mixin ? regions.map(({ start }) => start) : undefined;
  }

  touches(span: Span, { file, mixin }: Scope): boolean {
    const { start, end } = mixin?.span ?? span;
    return this.regionsIn(file).some((region) => region.start < end && start < region.end);
  }

  selects({ scope, offset, reference, writtenName, applied, implied }: Use): boolean {
    const spelled = [
      reference.name,
      writtenName,
      applied.implicit?.name,
      ...(implied ? methodsOf[implied.operation] : []),
    ];
    const isSelected = ({ names, spans }: Selection): boolean =>
      (!names || spelled.some((name) => name && names.has(name))) &&
      (!spans || spans.some((span) => holdsOffset(span, offset)));
    return this.selections.get(scope.file)?.some(isSelected) ?? false;
  }
}
