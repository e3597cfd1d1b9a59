import type { Declaration } from "../../syntax/ast/index.js";
import { printExpression, printTemplateParameter } from "../../syntax/print.js";
import type { Token } from "../../syntax/tokens.js";

/** How often each token occurs, but for the brackets and separators that all code has. */
export interface Vocabulary {
  readonly counts: ReadonlyMap<string, number>;
  readonly size: number;
}

export function vocabularyOf(tokens: readonly Token[]): Vocabulary {
  const counts = new Map<string, number>();
  let size = 0;
  for (const { text } of tokens) {
    if ("(){};,".includes(text)) continue;
    counts.set(text, (counts.get(text) ?? 0) + 1);
    size++;
  }
  return { counts, size };
}

/** From 0 to 1. What survives counts for more than what was added, because most edits extend a declaration. */
export function likeness(before: Vocabulary, after: Vocabulary): number {
  let shared = 0;
  for (const [text, count] of before.counts) shared += Math.min(count, after.counts.get(text) ?? 0);
  return shared === 0 ? 0 : (0.8 * shared) / before.size + (0.2 * shared) / after.size;
}

/** Empty for a template with no parameters, and undefined for what is no template. */
export function templateParametersOf(declaration: Declaration | undefined): string | undefined {
  const header = declaration && "template" in declaration ? declaration.template : undefined;
  return header?.parameters.map(printTemplateParameter).join();
}

/** What tells a function from its overloads, constraints aside. Empty for other declarations. */
export function parameterTypesOf(declaration: Declaration | undefined): string {
  if (declaration?.kind !== "function") return "";
  const types = declaration.parameters.map(({ keywords, type }) => {
    const written = keywords.filter((keyword) => keyword !== "scope" && keyword !== "return");
    return `${written.join(" ")} ${type ? printExpression(type) : ""}`;
  });
  const qualifiers = declaration.attributes.keywords.filter((it) => /^(const|immutable|shared|inout)$/.test(it));
  return `(${types.join(",")}${declaration.variadic ? "..." : ""}) ${qualifiers.sort().join(" ")}`;
}
