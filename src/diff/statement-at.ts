import { getOrAdd } from "../collections.js";
import type { Token } from "../syntax/tokens.js";
import { entryAt, type OutlineEntry } from "./outline.js";
import type { Place } from "./pairing/offset-map.js";
import { tokensOf } from "./text.js";

const tokenLists = new WeakMap<OutlineEntry, { tokens: readonly Token[]; indices: ReadonlyMap<number, number> }>();

function tokenListOf(entry: OutlineEntry) {
  return getOrAdd(tokenLists, entry, () => {
    const tokens = tokensOf(entry);
    return { tokens, indices: new Map(tokens.map(({ start }, index) => [start, index])) };
  });
}

/** From a token, in either direction, up to the first at which `isEnd` says so. The result is in the order of the text. */
export function tokensFrom({ file, offset }: Place, step: 1 | -1, isEnd: (token: Token) => boolean): Token[] {
  const entry = entryAt(file, offset);
  const list = entry && tokenListOf(entry);
  const index = list?.indices.get(offset);
  const found: Token[] = [];
  for (let at = index ?? -1, token = list?.tokens[at]; token && !isEnd(token); token = list?.tokens[at]) {
    found.push(token);
    at += step;
  }
  return step === 1 ? found : found.reverse();
}

/** The statement around a token, whatever its layout. */
export function statementAt(place: Place): Token[] {
  const isEnd = ({ text }: Token): boolean => text === ";" || text === "{" || text === "}";
  return [...tokensFrom(place, -1, isEnd), ...tokensFrom(place, 1, isEnd).slice(1)];
}
