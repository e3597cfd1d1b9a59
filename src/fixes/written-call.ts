import { type Passage, tokensOf } from "../diff/text.js";
import type { Token } from "../syntax/tokens.js";
import type { Rebinding } from "../verdict/rebinding.js";

export interface WrittenCall {
  /** What stands before the dot, without its parentheses. */
  readonly receiver: Passage | undefined;
  /** The name with its template arguments. */
  readonly callee: Passage;
  readonly arguments: readonly Passage[];
}

function nesting({ text }: Token): number {
  return Number(text === "(" || text === "[" || text === "{") - Number(text === ")" || text === "]" || text === "}");
}

/** The index after the tokens that start at `from`: one token, or all up to the matching bracket. */
function endOfGroup(tokens: readonly Token[], from: number): number {
  let depth = 0;
  for (let at = from; at < tokens.length; at++) {
    const token = tokens[at];
    depth += token ? nesting(token) : 0;
    if (depth === 0) return at + 1;
  }
  return tokens.length;
}

function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += nesting(token);
    if (depth === 0 && token.text === ",") parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts;
}

/** The parts of a call that has the form `a.f!T(b, c)`, or less. */
export function writtenCallOf({ file, offset, span, name }: Rebinding["site"]): WrittenCall | undefined {
  const passageOf = (tokens: readonly Token[]): Passage[] => {
    const [first, last] = [tokens[0], tokens.at(-1)];
    return first && last ? [{ file, start: first.start, end: last.end }] : [];
  };
  const lead = tokensOf({ file, start: span.start, end: offset }).slice(0, -1);
  const inner = lead[0]?.text === "(" && endOfGroup(lead, 0) === lead.length ? lead.slice(1, -1) : lead;
  const rest = tokensOf({ file, start: offset, end: span.end });
  const calleeLength = rest[1]?.text === "!" ? endOfGroup(rest, 2) : 1;
  const [callee] = passageOf(rest.slice(0, calleeLength));
  const call = rest.slice(calleeLength);
  if (!callee || rest[0]?.text !== name) return undefined;
  if (call.length > 0 && (call[0]?.text !== "(" || endOfGroup(call, 0) !== call.length)) return undefined;
  return { receiver: passageOf(inner)[0], callee, arguments: splitAtCommas(call.slice(1, -1)).flatMap(passageOf) };
}
