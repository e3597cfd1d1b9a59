import { type Token, tokenize } from "../../syntax/tokens.js";
import type { Scope } from "../model/scope.js";

/** `a is (b)` is an operator. */
function opensTest(tokens: readonly Token[], at: number): boolean {
  const [before, keyword] = [tokens[at - 2], tokens[at - 1]?.text];
  if (keyword === "__traits") return tokens[at + 1]?.text === "compiles";
  return keyword === "is" && before?.kind !== "identifier" && before?.text !== "]";
}

function isInConstraint(scope: Scope | undefined, offset: number): boolean {
  if (!scope || scope.owner.kind === "module") return false;
  const { owner } = scope;
  const constraint = owner.kind === "instance" ? owner.template.header.constraint : undefined;
  return (constraint && constraint.start <= offset && offset < constraint.end) || isInConstraint(scope.parent, offset);
}

/** Whether code is only tried: inside `is`, `__traits(compiles)` or a constraint, where an error is an answer. */
export function isProbe(scope: Scope, offset: number): boolean {
  if (isInConstraint(scope, offset)) return true;
  const { tokens } = tokenize(scope.file.text() ?? "", { start: 0, end: offset });
  const open: boolean[] = [];
  for (const [at, { text }] of tokens.entries()) {
    if (text === "(") open.push(opensTest(tokens, at));
    else if (text === ")") open.pop();
  }
  return open.includes(true);
}
