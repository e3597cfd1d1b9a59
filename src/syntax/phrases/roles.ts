import { basicTypeNames } from "../ast/index.js";
import { specialKeywords } from "../lexer/keywords.js";
import { afterAttribute } from "./attribute-tokens.js";
import { braces, type TokenList } from "./token-list.js";

// What part a token plays, where its neighbours tell.

export const constants = [...specialKeywords, "null", "true", "false", "$"];
export const qualifiers: ReadonlySet<string> = new Set(["const", "immutable", "shared", "inout"]);

const basicTypes = new Set<string>(basicTypeNames);
const operandEnds = new Set<string>([...basicTypeNames, ...constants, "this", "super", "]", braces, "++", "--"]);
const typeCalls = new Set(["typeof", "mixin", "__traits", "__vector", ...qualifiers]);

const storageWords = new Set(["auto", "ref", "scope", "return", "synchronized"]);

export function endsOperand(list: TokenList, index: number): boolean {
  const kind = list.kind(index);
  if (kind !== "keyword" && kind !== "punctuation") return kind !== undefined;
  if (list.text(index) !== ")") return operandEnds.has(list.text(index));
  return list.headOf(index) !== "cast" && !list.closesStatementHead(index);
}

/** After `a`, `a!b` or `a!(b)`. */
function afterName(list: TokenList, at: number): number {
  return list.text(at + 1) === "!" ? Math.max(at + 2, list.partner(at + 2)) + 1 : at + 1;
}

/** The index after the type that starts at `from`, or `from` if none does. A function type's suffix is not read. */
export function afterType(list: TokenList, from: number): number {
  let at = list.text(from) === "." ? from + 1 : from;
  if (list.kind(at) === "identifier") at = afterName(list, at);
  else if (basicTypes.has(list.text(at))) at++;
  else if (typeCalls.has(list.text(at)) && list.text(at + 1) === "(") at = list.afterArguments(at);
  else return from;
  for (;;) {
    const text = list.text(at);
    if (text === "*" || text === "[") at = list.partner(at) + 1;
    else if (text === "." && list.text(at - 1) !== "*" && list.kind(at + 1) === "identifier")
      at = afterName(list, at + 1);
    else return at;
  }
}

/** Whether `T* name` starts here. The language reads that as a declaration, and the grammar as a product. */
export function declaresPointer(list: TokenList, from: number, followers: readonly string[]): boolean {
  const name = afterType(list, from);
  if (name === from || list.kind(name) !== "identifier" || !followers.includes(list.text(name + 1))) return false;
  let last = name - 1;
  while (list.text(last) === "]" && last > from) last = list.partner(last) - 1;
  return list.text(last) === "*";
}

/** Whether the language takes the item that starts here for a type if it can be one, and else for an expression. */
function prefersType(list: TokenList, from: number): boolean {
  const open = list.encloser(from);
  const [before, after] = [list.text(open - 1), list.text(list.partner(open) + 1)];
  if (open < 0) return from === 0 && basicTypes.has(list.text(from));
  if (list.text(open) === "[") return from === open + 1 && endsOperand(list, open - 1);
  // The default or the specialisation of a template's alias parameter.
  if (/^[=:]$/.test(list.text(from - 1))) return list.text(from - 3) === "alias";
  if (before === "!") return list.kind(open - 2) === "identifier";
  return before === "__traits" || (after === "." && !endsOperand(list, open - 1) && list.text(open - 1) !== "typeof");
}

/** Whether this `*` is the last of a type such as that in `a!(T*[1])`, which the grammar reads as a product. */
export function pointsBeforeArray(list: TokenList, star: number): boolean {
  let to = star + 1;
  for (; list.text(to) === "["; to = list.partner(to) + 1) {
    // No array type has two subscripts in one pair of brackets.
    for (let at = to + 1; at < list.partner(to); at = Math.max(at, list.partner(at)) + 1) {
      if (list.text(at) === "," || list.text(at) === ":") return false;
    }
  }
  if (to === star + 1 || !/^[,)\]]?$/.test(list.text(to))) return false;
  let from = star;
  while (!/^[,([=:]?$/.test(list.text(from - 1))) from = Math.min(from - 1, list.partner(from - 1));
  return afterType(list, from) === to && prefersType(list, from);
}

/** Whether this `(` opens the parameters of a named function, which the grammar may take for a template's. */
export function opensParameters(list: TokenList, open: number): boolean {
  if (list.kind(open - 1) !== "identifier") return false;
  const before = list.text(open - 2);
  const after = list.text(list.partner(open) + 1);
  if (!endsOperand(list, open - 2)) return after === braces && /^(\*|auto|ref|static)$/.test(before);
  return !/^(\{\}|\+\+|--|delete)$/.test(before) && list.headOf(open - 2) !== "new" && after !== "(" && after !== "=";
}

/** Whether this `enum` declares a type or a list of members, where any other is a storage class. */
export function declaresEnum(list: TokenList, at: number): boolean {
  const isNamed = list.kind(at + 1) === "identifier";
  const next = list.text(isNamed ? at + 2 : at + 1);
  return next === braces || next === ":" || (isNamed && next === ";" && !/^[(,]$/.test(list.text(at - 1)));
}

/** The index after the attribute or storage class at `at`, or `at` if there is none. A pragma is none. */
export function afterStorage(list: TokenList, at: number): number {
  const text = list.text(at);
  if (qualifiers.has(text)) return list.text(at + 1) === "(" ? at : at + 1;
  if (text === "enum") return declaresEnum(list, at) ? at : at + 1;
  if (storageWords.has(text)) return at + 1;
  return text === "pragma" ? at : afterAttribute(list, at);
}

/** Whether this `[` is that of `a!b[0].c`, which the grammar does not know for a type. */
export function indexesInstance(list: TokenList, open: number): boolean {
  const argument = list.text(open - 1) === ")" ? list.partner(open - 1) : open - 1;
  return (
    list.text(list.partner(open) + 1) === "." &&
    !/^(\(|in|is)$/.test(list.text(open - 1)) &&
    list.text(argument - 1) === "!" &&
    list.kind(argument - 2) === "identifier"
  );
}

/** Whether `(const T)(...)` starts here. */
export function opensQualifiedCallee(list: TokenList, open: number): boolean {
  return (
    qualifiers.has(list.text(open + 1)) &&
    list.text(list.partner(open) + 1) === "(" &&
    afterType(list, open + 2) === list.partner(open) &&
    (open === 0 ||
      list.text(open - 1) === "return" ||
      (list.kind(open - 1) === "punctuation" && list.text(open - 1) !== "!")) &&
    !endsOperand(list, open - 1)
  );
}
