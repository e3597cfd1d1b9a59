import { Lexer, type Token } from "./lexer/lexer.js";

/** Passes over `deprecated(...)` and `@...`, which may precede `module`. */
function firstTokenAfterAttributes(lexer: Lexer): Token | undefined {
  let previous = "";
  let depth = 0;
  for (let token = lexer.next(); token; token = lexer.next()) {
    const { text } = token;
    if (text === "(") depth++;
    else if (text === ")") depth--;
    else if (depth <= 0 && previous !== "@" && previous !== "!" && !["@", "!", "deprecated"].includes(text))
      return token;
    previous = text;
  }
  return undefined;
}

/** The name in the `module` declaration, read from the first few tokens. */
export function scanModuleName(text: string): string | undefined {
  const lexer = new Lexer(text);
  if (firstTokenAfterAttributes(lexer)?.text !== "module") return undefined;
  const parts: string[] = [];
  do {
    const part = lexer.next();
    if (part?.kind !== "identifier") return undefined;
    parts.push(part.text);
  } while (lexer.next()?.text === ".");
  return parts.join(".");
}
