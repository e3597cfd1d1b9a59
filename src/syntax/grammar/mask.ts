import { basicTypeNames } from "../ast/index.js";
import { specialKeywords } from "../lexer/keywords.js";
import { afterAttribute } from "../phrases/attribute-tokens.js";
import type { Context, Phrase } from "../phrases/split.js";
import { braces, type TokenList } from "../phrases/token-list.js";

/**
 * What tree-sitter is given in place of a phrase. Names, literals and operators that play the same part are spelled
 * alike, and forms that the grammar lacks or misreads are spelled as ones that it reads well. So many phrases share one
 * parse, and the lowering reads what was really written from the tokens.
 */
export interface MaskedPhrase {
  /** One word a line, because the grammar's scanner rereads the line for every token. */
  readonly text: string;
  /** For each word, the index of the first token that it stands for, and the index after the last. */
  readonly froms: readonly number[];
  readonly tos: readonly number[];
}

/** Lets a phrase that is no declaration stand as a file. */
const wrappers: Readonly<Record<Context, readonly [readonly string[], readonly string[]]>> = {
  declarations: [[], []],
  statements: [["unittest", "{"], ["}"]],
  enumMembers: [["enum", "{"], ["}"]],
  fields: [
    ["enum", "a", "=", "{"],
    ["}", ";"],
  ],
  arguments: [
    ["a", "!", "("],
    [")", "a", ";"],
  ],
};

const constants = [...specialKeywords, "null", "true", "false", "$"];
const infixOperators = "% | ^ << >> >>> ^^ < <= > >= != && || += -= *= /= %= &= |= ^= ~= <<= >>= >>>= ^^=".split(" ");
const standIns = new Map<string, string>([
  ...basicTypeNames.map((name) => [name, "a"] as const),
  ...constants.map((name) => [name, "0"] as const),
  ...infixOperators.map((operator) => [operator, "/"] as const),
  ...["-", "&"].map((operator) => [operator, "+"] as const),
  ...["immutable", "shared", "inout"].map((qualifier) => [qualifier, "const"] as const),
  ["--", "++"],
  ["super", "a"],
  ["function", "delegate"],
  ["foreach_reverse", "foreach"],
  ["union", "struct"],
  ["interface", "class"],
  // Unlike these two, `while` may declare a variable.
  ["switch", "while"],
  ["with", "while"],
]);

const operandEnds = new Set<string>([...basicTypeNames, ...constants, "this", "super", "]", braces, "++", "--"]);
const conditionHeads = new Set(["if", "while", "switch", "with"]);
const conditionStorage = new Set(["auto", "ref", "scope", "const", "immutable", "shared", "inout"]);

function endsOperand(list: TokenList, index: number): boolean {
  const kind = list.kind(index);
  if (kind !== "keyword" && kind !== "punctuation") return kind !== undefined;
  if (list.text(index) !== ")") return operandEnds.has(list.text(index));
  return list.headOf(index) !== "cast" && !list.closesStatementHead(index);
}

/** Whether `T* name` starts here. The language reads that as a declaration, and the grammar as a product. */
function declaresPointer(list: TokenList, from: number, followers: readonly string[]): boolean {
  let at = from;
  for (; list.text(at) !== "*"; at = Math.max(at, list.partner(at)) + 1) {
    const text = list.text(at);
    const previous = at > from ? list.text(at - 1) : "";
    const isName = list.kind(at) === "identifier" || (list.kind(at) === "keyword" && standIns.get(text) === "a");
    const isTypeCall = text === "typeof" || text === "mixin" || text === "__traits" || text === "__vector";
    const fits =
      text === "("
        ? at > from && (previous === "!" || list.kind(at - 1) === "keyword")
        : isName || isTypeCall || text === "." || (at > from && (text === "[" || text === "!" || previous === "!"));
    if (!fits || text === "") return false;
  }
  if (at === from) return false;
  while (list.text(at) === "*" || list.text(at) === "[") at = list.partner(at) + 1;
  return list.kind(at) === "identifier" && followers.includes(list.text(at + 1));
}

class Masker {
  private readonly words: string[] = [];
  private readonly froms: number[] = [];
  private readonly tos: number[] = [];
  private readonly list: TokenList;
  private readonly inFunction: boolean;
  private at: number;
  private awaitsEnumBody = false;

  constructor(private readonly phrase: Phrase) {
    this.list = phrase.list;
    this.at = phrase.from;
    this.inFunction = phrase.context === "statements";
  }

  run(): MaskedPhrase | undefined {
    const { list, phrase } = this;
    const [before, after] = wrappers[phrase.context];
    this.emit(0, ...before);
    for (let nextStart = 0; this.at < phrase.to; ) {
      const { at } = this;
      if (list.kind(at) === "invalid") return undefined;
      while ((phrase.statementStarts[nextStart] ?? at) < at) nextStart++;
      const startsStatement = phrase.statementStarts[nextStart] === at;
      if (list.text(at - 1) === "(") this.openParentheses();
      else if (startsStatement && this.inFunction) this.markPointerDeclaration("=", ";", ",", "(");
      if (this.at === at) this.token(startsStatement && this.inFunction);
    }
    if (this.at > phrase.to) return undefined;
    this.emit(0, ...after);
    return { text: this.words.join("\n"), froms: this.froms, tos: this.tos };
  }

  /** Writes words that together stand for the next `count` tokens. */
  private emit(count: number, ...words: readonly string[]): void {
    for (const word of words) {
      this.words.push(word);
      this.froms.push(this.at);
      this.tos.push(this.at + count);
    }
    this.at += count;
  }

  private emitThrough(to: number, ...words: readonly string[]): void {
    this.emit(to - this.at, ...words);
  }

  /** A `const` that stands for no token leaves the grammar only the declaration to choose. */
  private markPointerDeclaration(...followers: readonly string[]): void {
    if (declaresPointer(this.list, this.at, followers)) this.emit(0, "const");
  }

  private openParentheses(): void {
    const { list } = this;
    const head = list.text(this.at - 2);
    if (head === "for") this.markPointerDeclaration("=", ";", ",");
    if (!conditionHeads.has(head)) return;
    this.markPointerDeclaration("=");
    while (conditionStorage.has(list.text(this.at))) this.emit(1, "const");
  }

  private token(startsStatement: boolean): void {
    const { list, at } = this;
    const kind = list.kind(at);
    if (kind === "identifier") this.identifier();
    else if (kind === "punctuation") this.punctuation();
    else if (kind === "keyword") this.keyword(startsStatement);
    else this.emit(1, "0");
  }

  private identifier(): void {
    const { list, at } = this;
    const text = list.text(at);
    const followsSignature =
      text === "body" &&
      [braces, ")", "a", "const"].includes(list.text(at - 1) === braces ? braces : (this.words.at(-1) ?? ""));
    if (followsSignature && list.text(at + 1) === braces) this.emit(1, "do");
    else if (text === "delete" && (list.kind(at + 1) === "identifier" || list.text(at + 1) === "this"))
      this.emit(1, "+");
    else if (text !== "__rvalue" || !this.attributes()) this.emit(1, "a");
  }

  private punctuation(): void {
    const { list, at, phrase } = this;
    const text = list.text(at);
    const next = list.text(at + 1);
    if (text === braces) {
      if (this.awaitsEnumBody) this.emit(1, "{", "a", "}");
      else this.emit(1, "{", "}");
      this.awaitsEnumBody = false;
    } else if (text === ":" && phrase.endsInLabel && at === phrase.to - 1) this.emit(1, "{", "}");
    else if (text === "!" && (at === phrase.from || !endsOperand(list, at - 1))) this.emit(1, "+");
    else if (text === "!" && (next === "is" || next === "in")) this.emit(2, "/");
    else if (text === "~") this.emit(1, next === "this" && this.declaresSpecialMember(at + 1) ? "~" : "+");
    // The grammar ends `do ... while (a)` before its semicolon, which would then part it from an `else`.
    else if (text === ";" && list.headOf(at - 1) === "while" && at + 1 < phrase.to) this.emit(1);
    else if (text !== "@" || !this.attributes()) this.emit(1, standIns.get(text) ?? text);
  }

  private declaresSpecialMember(at: number): boolean {
    return this.phrase.context === "declarations" && this.list.text(at + 1) === "(";
  }

  /** Whether this `this` is syntax, as in a constructor, `alias a this` or `(this T)`, rather than a value. */
  private isSpecialThis(): boolean {
    const { list, at } = this;
    const isPostblit = list.text(at - 2) === "this" && list.text(at + 1) === ")" && this.declaresSpecialMember(at - 2);
    const isAliasThis =
      (list.text(at - 2) === "alias" && list.text(at + 1) === ";") ||
      (list.text(at - 1) === "alias" && list.text(at + 1) === "=");
    return (
      isPostblit ||
      isAliasThis ||
      this.declaresSpecialMember(at) ||
      (list.kind(at + 1) === "identifier" && list.text(at + 2) !== ";")
    );
  }

  private keyword(startsStatement: boolean): void {
    const { list, at, inFunction } = this;
    const text = list.text(at);
    const next = list.text(at + 1);
    if (this.attributes()) return;
    if (text === "this") this.emit(1, this.isSpecialThis() ? "this" : "a");
    else if (text === "final") this.emit(2, "while");
    else if (text === "new") this.emitThrough(list.afterArguments(at), "new");
    else if (text === "cast" && /^(const |immutable |shared |inout )*$/.test(this.wordsInParentheses())) {
      this.emitThrough(list.afterArguments(at), "cast", "(", ")");
    } else if ((text === "version" || text === "debug") && next !== "=") {
      this.emitThrough(list.afterArguments(at), inFunction ? "if" : "version", "(", "0", ")");
    } else if (text === "static" && inFunction && next !== "assert") this.emit(2, standIns.get(next) ?? next);
    else if (startsStatement && text === "synchronized" && next === "(") this.emit(1, "while");
    else if (startsStatement && ((text === "scope" && next === "(") || (text === "synchronized" && next !== "class"))) {
      this.emitThrough(list.afterArguments(at), "while", "(", "0", ")");
    } else {
      if (text === "enum")
        this.awaitsEnumBody = [braces, ":"].includes(list.kind(at + 1) === "identifier" ? list.text(at + 2) : next);
      this.emit(1, standIns.get(text) ?? text);
    }
  }

  private wordsInParentheses(): string {
    const { list, at } = this;
    const to = list.afterArguments(at) - 1;
    if (to === at || to > at + 6) return "?";
    return list.tokens
      .slice(at + 2, to)
      .map((token) => `${token.text} `)
      .join("");
  }

  /** Spells a whole run of attributes as one. */
  private attributes(): boolean {
    const { list, at: from } = this;
    let to = from;
    let onlyPragmas = true;
    for (let next = afterAttribute(list, to); next > to && to < this.phrase.to; next = afterAttribute(list, to)) {
      onlyPragmas &&= list.text(to) === "pragma";
      to = next;
    }
    if (to === from) return false;
    if (onlyPragmas && this.inFunction) this.emitThrough(to, "while", "(", "0", ")");
    // The grammar lets no attribute but a pragma stand alone, or before `static foreach` and `static assert`.
    else if (onlyPragmas || list.text(to) === "static") this.emitThrough(to, "pragma", "(", "a", ")");
    else this.emitThrough(to, "@", "a");
    return true;
  }
}

/** Gives nothing for a phrase with a token that no D has. */
export function maskPhrase(phrase: Phrase): MaskedPhrase | undefined {
  return new Masker(phrase).run();
}
