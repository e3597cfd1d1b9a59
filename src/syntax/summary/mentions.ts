import type { Span } from "../ast/index.js";
import { type Token, tokenize } from "../tokens.js";

/**
 * How much of a declaration the code at a mention can learn. Each learns all that the one before it does.
 * - `quoted`: nothing, unless the string becomes code.
 * - `runTime`: what it is.
 * - `inference`: also whether its body compiles, and with which attributes. This is inside a function literal, or after `&`.
 * - `compileTime`: also what it returns.
 * - `application`: also what constructing it or calling its members returns. This is `compileTime` before a bracket or a dot.
 */
export const Insight = { quoted: 0, runTime: 1, inference: 2, compileTime: 3, application: 4 } as const;
export type Insight = (typeof Insight)[keyof typeof Insight];

export interface Mention {
  /** An identifier, `this`, `super`, or a dotted name that may be a module's. `anyName` where evaluation picks the name. */
  readonly name: string;
  readonly offset: number;
  readonly insight: Insight;
  /** The name after the dot that follows it. */
  readonly member: string | undefined;
  /** After a dot: the name that the chain begins with, or nothing but an empty string if it begins otherwise. */
  readonly root: string | undefined;
  /** In a function literal that is a template argument: the name of that template, which may run it at compile time. */
  readonly passedTo: string | undefined;
  /** It asks for the overloads themselves, as `&` and `__traits(getOverloads)` do. */
  readonly isListing: boolean;
}

export const anyName = "*";

/** What an open bracket or brace means for the tokens in it. */
interface Level {
  readonly insight: Insight;
  /** For the arguments of a template: its name, and the insight around them, which is all that a literal has. */
  readonly template: { readonly name: string; readonly insight: Insight } | undefined;
  passedTo: string | undefined;
  /** Its strings are names or code. */
  readonly unquotes: boolean;
  /** It is in `__traits(getOverloads)`. */
  readonly lists: boolean;
  /** What the tokens since the last semicolon have added, as `enum` and `=>` do. */
  clause: Insight;
  /** A brace here belongs to an expression or an enum, and not to a statement or a body. */
  hasOperands: boolean;
}

const evaluatesArguments = new Set(["mixin", "__traits", "pragma", "align", "!", "@"]);
const evaluatesClause = new Set(["enum", "alias", "static", "__gshared", "case"]);
const staticForms = new Set(["if", "assert", "foreach", "foreach_reverse"]);
const operatorMethods = /^op(Index|Slice)?(Unary|Binary|BinaryRight|OpAssign)$/;
const word = /[\p{L}_]\p{ID_Continue}*/gu;

function higher(first: Insight, second: Insight): Insight {
  return first > second ? first : second;
}

/** Reads the names of a stretch of tokens, and what surrounds each. It errs towards more insight. */
class MentionReader {
  readonly mentions: Mention[] = [];
  private readonly outer: Level[] = [];
  /** That of a `case` whose colon is still to come. */
  private labelled: Level | undefined;
  private level: Level;

  constructor(
    private readonly tokens: readonly Token[],
    insight: Insight,
  ) {
    this.level = {
      insight,
      template: undefined,
      passedTo: undefined,
      unquotes: false,
      lists: false,
      clause: insight,
      hasOperands: false,
    };
    for (let at = 0; at < tokens.length; at++) at = this.read(at);
  }

  private textAt(at: number): string {
    return this.tokens[at]?.text ?? "";
  }

  /** Returns the position of the last token that it has read. */
  private read(at: number): number {
    const token = this.tokens[at];
    if (!token) return at;
    if (token.kind === "identifier" || token.text === "this" || token.text === "super") this.name(token, at);
    else if (token.kind === "string") this.string(token);
    else if (token.kind === "punctuation") this.punctuation(token.text, at);
    else if (token.text === "import" && this.textAt(at + 1) !== "(") return this.importedModules(at);
    else if (token.kind === "keyword") this.keyword(token, at);
    return at;
  }

  private add(
    name: string,
    offset: number,
    insight: Insight,
    member?: string,
    root?: string,
    isListing = this.level.lists,
  ): void {
    this.mentions.push({ name, offset, insight, member, root, passedTo: this.level.passedTo, isListing });
  }

  private isTemplateBang(at: number): boolean {
    return this.textAt(at) === "!" && this.tokens[at - 1]?.kind === "identifier";
  }

  private name({ text, start }: Token, at: number): void {
    const [before, after] = [this.textAt(at - 1), this.textAt(at + 1)];
    const chain = this.chainAt(at);
    let insight = this.level.clause;
    if (before === "@" || this.isTemplateBang(at - 1)) insight = Insight.compileTime;
    else if (chain.follows === "&") insight = higher(insight, Insight.inference);
    // In `f!a(b)` the bracket is that of `f`.
    const isApplied = (after === "(" || after === "." || after === "!") && !this.isTemplateBang(at - 1);
    if (insight === Insight.compileTime && isApplied) insight = Insight.application;
    this.add(
      text,
      start,
      insight,
      after === "." ? this.textAt(at + 2) : undefined,
      before === "." ? chain.root : undefined,
      this.level.lists || (chain.follows === "&" && before !== "."),
    );
    if (insight === Insight.compileTime && before === ".") this.add(chain.name, start, insight);
    if (text === "parent" && this.textAt(at - 2) === "__traits") this.add(anyName, start, Insight.runTime);
  }

  /** The dotted name that ends at a token, and what stands before it. */
  private chainAt(at: number): { readonly name: string; readonly root: string; readonly follows: string } {
    let name = this.textAt(at);
    let first = at;
    for (; this.textAt(first - 1) === "." && first >= 2; first -= 2) {
      if (this.tokens[first - 2]?.kind === "punctuation") break;
      name = `${this.textAt(first - 2)}.${name}`;
    }
    const follows = this.textAt(first - 1);
    return { name, root: follows === "." ? "" : this.textAt(first), follows };
  }

  private string({ text, start }: Token): void {
    const isCode = this.level.unquotes || text.startsWith("i");
    const insight = isCode ? Insight.application : Insight.quoted;
    for (const { 0: name, index } of text.matchAll(word)) {
      this.add(name, start + index, insight);
      if (isCode && name === "mixin") this.add(anyName, start + index, Insight.runTime);
    }
  }

  /** A module's name is no mention, unless it is given a name of its own. The names picked from it are. */
  private importedModules(at: number): number {
    let last = at;
    while (last + 1 < this.tokens.length && ![":", ";"].includes(this.textAt(last + 1))) {
      const token = this.tokens[++last];
      const isEnd = token?.kind === "identifier" && this.textAt(last + 1) !== ".";
      const chain = isEnd ? this.chainAt(last) : undefined;
      if (token && chain?.follows === "=") this.add(chain.name, token.start, Insight.quoted);
    }
    return last;
  }

  private keyword({ text, start }: Token, at: number): void {
    const next = this.textAt(at + 1);
    if (evaluatesClause.has(text) && !(text === "static" && staticForms.has(next)))
      this.level.clause = Insight.compileTime;
    if (text === "case") this.labelled = this.level;
    if (text === "enum" || text === "return") this.level.hasOperands = true;
    if (text !== "mixin" || next === "template") return;
    if (next !== "(") this.level.clause = Insight.compileTime;
    if (next !== "(" || this.computesText(at + 2)) this.add(anyName, start, Insight.runTime);
  }

  /** Whether a mixin's arguments are more than whole literals, and the operator that its method is called for. */
  private computesText(first: number): boolean {
    for (let at = first; at < this.tokens.length && this.textAt(at) !== ")"; at++) {
      const text = this.textAt(at);
      const isLiteral = this.tokens[at]?.kind === "string";
      const isGlued = isLiteral && this.tokens[at + 2]?.kind === "string" && /\w.$/.test(text);
      if (isGlued || !(isLiteral || text === "~" || text === "," || text === this.operatorParameter())) return true;
    }
    return false;
  }

  /** The `op` of `opBinary(string op)`, if the tokens declare such a method. */
  private operatorParameter(): string | undefined {
    const body = this.tokens.findIndex(({ text }) => text === "{");
    const at = this.tokens.slice(0, Math.max(0, body)).findIndex(({ text }) => operatorMethods.test(text));
    return at >= 0 && this.textAt(at + 2) === "string" ? this.textAt(at + 3) : undefined;
  }

  private punctuation(text: string, at: number): void {
    const { level } = this;
    if (text === "=>" || (text === "{" && level.hasOperands)) this.startLiteral();
    if (text === "(" || text === "[") this.open(this.insightInBracket(text, at), true, at);
    else if (text === "{") this.open(level.hasOperands ? level.clause : level.insight, false, at);
    else if (text === ")" || text === "]" || text === "}") this.level = this.outer.pop() ?? level;
    if (text === "=" || text === "=>" || text === "~=") level.hasOperands = true;
    const endsArgument = text === "," && level.template !== undefined;
    const endsLabel = text === ":" && this.labelled === level;
    if (endsLabel || text === ";") this.labelled = undefined;
    if (endsArgument) level.clause = level.insight;
    else if (endsLabel || text === ";" || (text === "}" && !this.level.hasOperands)) this.endClause();
  }

  private startLiteral(): void {
    const { level } = this;
    level.clause = higher(level.template?.insight ?? level.clause, Insight.inference);
    level.passedTo = level.template?.name ?? level.passedTo;
  }

  private insightInBracket(bracket: string, at: number): Insight {
    const before = this.textAt(at - 1);
    // Nothing is run to learn a type, or whether code compiles.
    const isTest = before === "typeof" || (before === "__traits" && this.textAt(at + 1) === "compiles");
    if (bracket === "(" && isTest) return Insight.inference;
    // A subscript may be the length of a static array, or an index into a sequence.
    const isEvaluated =
      bracket === "["
        ? this.tokens[at - 1]?.kind !== "punctuation" || ["]", ")", "*"].includes(before)
        : (evaluatesArguments.has(before) && (before !== "!" || this.isTemplateBang(at - 1))) ||
          ["static", "@"].includes(this.textAt(at - 2));
    return isEvaluated ? Insight.compileTime : this.level.clause;
  }

  private open(insight: Insight, hasOperands: boolean, at: number): void {
    const { clause, passedTo } = this.level;
    const unquotes = this.level.unquotes || ["mixin", "__traits"].includes(this.textAt(at - 1));
    const template = this.isTemplateBang(at - 1) ? { name: this.textAt(at - 2), insight: clause } : undefined;
    this.outer.push(this.level);
    const lists = this.level.lists || this.textAt(at + 1) === "getOverloads";
    this.level = { insight, template, passedTo, unquotes, lists, clause: insight, hasOperands };
  }

  private endClause(): void {
    this.level.clause = this.level.insight;
    this.level.hasOperands = false;
  }
}

/** In the order of the text. `insight` is the least that any of them has. */
export function mentionsIn(text: string, span?: Span, insight: Insight = Insight.runTime): readonly Mention[] {
  return new MentionReader(tokenize(text, span).tokens, insight).mentions;
}
