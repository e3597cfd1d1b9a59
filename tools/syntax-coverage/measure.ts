import type { Span } from "../../src/syntax/ast/index.js";
import type { SourceFile } from "../../src/syntax/source-file.js";
import { type Token, tokenize } from "../../src/syntax/tokens.js";
import { forEachNode } from "./expand.js";

export interface Coverage {
  readonly lines: number;
  readonly lostLines: number;
  /** Identifiers that parsed and yet are nowhere in the syntax. */
  readonly dropped: readonly Token[];
}

/** Fields that spell identifiers somewhere in their node's span, without an offset of their own. */
const spellingFields = ["module", "rename", "identifier", "label", "trait", "name"];

/** The words before parentheses whose contents name no symbol, or whose first word does not. */
const nonSymbolHeads = new Set(["extern", "package", "pragma", "scope"]);

function namesNoSymbol(tokens: readonly Token[], index: number): boolean {
  const text = (offset: number): string => tokens[index + offset]?.text ?? "";
  if (text(-1) === "@" || text(0) === "body" || text(0) === "delete" || text(0) === "__rvalue") return true;
  let back = -1;
  while (/^([.,-]|\+\+)$/.test(text(back)) || tokens[index + back]?.kind === "identifier") back--;
  const isResultOrLabel = (back === -1 && text(-2) === "out") || (text(1) === ":" && /^[(,{]$/.test(text(-1)));
  return isResultOrLabel || text(back) === "module" || (text(back) === "(" && nonSymbolHeads.has(text(back - 1)));
}

/** Lowers all of a file, and compares the result with its tokens. */
export function measureCoverage(file: SourceFile): Coverage {
  const text = file.text() ?? "";
  const placed = new Set<number>();
  const spelled = new Map<string, Span[]>();
  const unread: Span[] = [];
  forEachNode(file, (node) => {
    const { start, end, name, nameStart, kind } = node;
    if (typeof start !== "number" || typeof end !== "number") return;
    if (kind === "asm" || kind === "unparsed" || kind === "opaque") unread.push({ start, end });
    if (typeof nameStart === "number") {
      if (typeof name === "string" && text.startsWith(name, nameStart)) placed.add(nameStart);
      return;
    }
    for (const word of spellingFields.flatMap((field) =>
      typeof node[field] === "string" ? node[field].split(".") : [],
    )) {
      if (!spelled.get(word)?.push({ start, end })) spelled.set(word, [{ start, end }]);
    }
  });

  const { tokens } = tokenize(text);
  const dropped = tokens.filter((token, index) => {
    if (token.kind !== "identifier" || placed.has(token.start) || namesNoSymbol(tokens, index)) return false;
    const holds = (span: Span): boolean => span.start <= token.start && token.end <= span.end;
    return !spelled.get(token.text)?.some(holds) && !unread.some(holds);
  });
  const lost = new Set<number>();
  for (const { start, end } of file.problems()) {
    for (let { line } = file.position(start); line <= file.position(end - 1).line; line++) lost.add(line);
  }
  return { lines: file.position(text.length).line, lostLines: lost.size, dropped };
}
