import { getOrAdd } from "../../collections.js";
import { tokenize } from "../../syntax/tokens.js";
import type { Expansion, Scope } from "../model/scope.js";
import { spellingsOf } from "../model/written-text.js";
import type { Use } from "./recorder.js";

/** From where a mixin's text spells a name to where its literals do. Empty unless they spell it equally often. */
function placesOf(name: string, { text, span }: Expansion, { file }: Scope): ReadonlyMap<number, number> {
  const literals = tokenize(file.text() ?? "", span).tokens.filter(({ kind }) => kind === "string");
  const written = literals.flatMap((literal) => spellingsOf(name, literal.text).map((at) => literal.start + at));
  const used = written.length > 0 ? spellingsOf(name, text) : [];
  return new Map(used.length === written.length ? written.map((place, at) => [used[at] ?? 0, place]) : []);
}

const places = new WeakMap<Expansion, Map<string, ReadonlyMap<number, number>>>();

/** A use at its place in the file. In a string mixin, a name has one only if the mixin's own literals spell it. */
export function placedUse(use: Use): Use | undefined {
  const { scope, writtenName, reference } = use;
  const { mixin } = scope;
  if (!mixin) return use;
  const name = writtenName ?? reference.name;
  const known = getOrAdd(places, mixin, () => new Map<string, ReadonlyMap<number, number>>());
  const offset = getOrAdd(known, name, () => placesOf(name, mixin, scope)).get(use.offset);
  if (offset === undefined) return undefined;
  const span = { start: use.span.start + offset - use.offset, end: use.span.end + offset - use.offset };
  // A use that is put together from several pieces has no extent in the file.
  const isWhole = scope.file.text()?.startsWith(mixin.text.slice(use.span.start, use.span.end), span.start);
  return { ...use, offset, span: isWhole ? span : { start: offset, end: offset + name.length } };
}
