import { afterAttribute } from "./attribute-tokens.js";
import { braces, type TokenList } from "./token-list.js";

export type Context = "declarations" | "statements" | "enumMembers" | "fields" | "arguments";

/**
 * A run of tokens that is parsed alone, so that an error in it costs nothing else. It is one declaration, statement or
 * list item, or several where tokens alone cannot tell the boundary.
 */
export interface Phrase {
  readonly list: TokenList;
  readonly context: Context;
  readonly from: number;
  readonly to: number;
  /** Where a statement starts, at the phrase's own level. */
  readonly statementStarts: readonly number[];
  /** It ends in a colon, as in `private:`, that applies to the rest of the block. */
  readonly endsInLabel: boolean;
}

const precedesStatement = new Set(["else", "try", "finally", "do", "debug", "synchronized"]);
const branchingWords = new Set(["if", "version", "debug", "try"]);
const continuesStatement = new Set(["else", "catch", "finally"]);
export const continuesAfterBraces: ReadonlySet<string> = new Set(["in", "is", "out", "do", "body"]);
const labelWords = new Set("const immutable shared inout scope ref auto synchronized else debug return".split(" "));

function closesCondition(list: TokenList, index: number): boolean {
  const head = list.headOf(index);
  return head === "version" || head === "debug" || (head !== "" && list.text(list.partner(index) - 2) === "static");
}

/** After braces, a word cannot continue an expression, but an operator or a bracket can. */
function startsAfresh(list: TokenList, index: number): boolean {
  const text = list.text(index);
  return (list.kind(index) !== "punctuation" || text === "@" || text === "}") && !continuesAfterBraces.has(text);
}

function declarationOrStatement(list: TokenList, context: Context, from: number, limit: number): Phrase {
  const statementStarts = [from];
  const isCase = list.text(from) === "case" || list.text(from) === "default";
  let openDos = 0;
  let openQuestions = 0;
  let attributeEnd = -1;
  let isBranching = false;
  let endsInLabel = false;
  let at = from;
  while (at < limit) {
    const text = list.text(at);
    const startsStatement = statementStarts.at(-1) === at;
    const afterwards = afterAttribute(list, at);
    if (afterwards > at && text !== "pragma") {
      at = attributeEnd = afterwards;
      continue;
    }
    const previous = at - 1;
    isBranching ||= branchingWords.has(text);
    at = list.text(at) === ")" || list.text(at) === "]" ? at + 1 : list.partner(at) + 1;
    if (text === ";" || text === braces) {
      const next = list.text(at);
      if (isBranching && continuesStatement.has(next)) continue;
      if (next === "while" && openDos > 0) openDos--;
      else if (text === ";" || startsStatement || startsAfresh(list, at)) break;
    } else if (text === "}") break;
    else if (text === "?") openQuestions++;
    else if (text === ":" && openQuestions > 0) openQuestions--;
    else if (text === ":" && context === "declarations") {
      endsInLabel =
        attributeEnd === at - 1 ||
        labelWords.has(list.text(previous)) ||
        list.headOf(previous) === "pragma" ||
        closesCondition(list, previous);
      if (endsInLabel) break;
    } else if (text === ":") {
      if (isCase && list.text(at) !== "..") break;
      const start = statementStarts.at(-1) ?? from;
      const endsLabel = start === previous && list.kind(start) === "identifier";
      if (endsLabel || /^(case|default|\.\.)$/.test(list.text(start))) statementStarts.push(at);
    } else if (text === "do") {
      if (!startsStatement) continue;
      openDos++;
      statementStarts.push(at);
    } else if (precedesStatement.has(text) || (text === "(" && list.closesStatementHead(at - 1))) {
      statementStarts.push(at);
    }
  }
  return { list, context, from, to: Math.min(at, limit), statementStarts, endsInLabel };
}

/** The phrase that starts at `from`. A list item's comma is left out, for the caller to pass over. */
export function phraseAt(list: TokenList, context: Context, from: number, limit: number): Phrase {
  if (context === "declarations" || context === "statements") return declarationOrStatement(list, context, from, limit);
  let to = from;
  do to = Math.max(to, list.partner(to)) + 1;
  while (to < limit && list.text(to) !== ",");
  return { list, context, from, to: Math.min(to, limit), statementStarts: [], endsInLabel: false };
}

function columnOfLineStart(text: string, offset: number): number {
  let lineStart = offset;
  while (text[lineStart - 1] === " " || text[lineStart - 1] === "\t") lineStart--;
  return lineStart === 0 || text[lineStart - 1] === "\n" ? offset - lineStart : Number.POSITIVE_INFINITY;
}

/**
 * In a phrase that did not parse, the tokens at which the layout says that something new begins, as after a missing
 * semicolon or bracket: words that start a line, indented no more than the phrase is.
 */
export function boundariesByLayout(text: string, { list, from, to }: Phrase): number[] {
  const column = columnOfLineStart(text, list.at(from).start);
  const boundaries: number[] = [];
  for (let at = from + 1; at < to; at++) {
    const own = columnOfLineStart(text, list.at(at).start);
    const isWord = startsAfresh(list, at) && !continuesStatement.has(list.text(at));
    // What follows an attribute or a condition would mean something else without it.
    const isGoverned =
      afterAttribute(list, at - 1) === at ||
      list.closesStatementHead(at - 1) ||
      precedesStatement.has(list.text(at - 1));
    if (Number.isFinite(own) && own <= column && isWord && !isGoverned) boundaries.push(at);
  }
  return boundaries;
}
