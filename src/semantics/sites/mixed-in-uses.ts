import { tokenize } from "../../syntax/tokens.js";
import { queryByName } from "../engine/query.js";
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

const places = queryByName((mixin: Expansion, name: string, scope: Scope) => placesOf(name, mixin, scope));

const occurrences = queryByName((mixin: Expansion, text: string): readonly number[] => {
  const found: number[] = [];
  for (let at = mixin.text.indexOf(text); at >= 0 && text; at = mixin.text.indexOf(text, at + 1)) found.push(at);
  return found;
});

/** A use that the `mixin` itself does not spell is known by its text, and by how often that came before. */
function atMixin(use: Use, mixin: Expansion): Use {
  const text = mixin.text.slice(use.span.start, use.span.end);
  const inText = `${occurrences(mixin, text).indexOf(use.span.start)} ${text.replaceAll(/\s+/g, "")}`;
  return { ...use, offset: mixin.span.start, span: mixin.span, inText };
}

/** A use at its place in the file. In mixed-in text that is the literal that spells its name, or else the `mixin`. */
export function placedUse(use: Use): Use {
  const { scope, writtenName, reference, implied } = use;
  const { mixin } = scope;
  if (!mixin) return use;
  const name = writtenName ?? reference.name;
  const offset = implied ? undefined : places(mixin, name, scope).get(use.offset);
  if (offset === undefined) return atMixin(use, mixin);
  const span = { start: use.span.start + offset - use.offset, end: use.span.end + offset - use.offset };
  // A use that is put together from several pieces has no extent in the file.
  const isWhole = scope.file.text()?.startsWith(mixin.text.slice(use.span.start, use.span.end), span.start);
  return { ...use, offset, span: isWhole ? span : { start: offset, end: offset + name.length } };
}
