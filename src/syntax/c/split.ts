import type { Span } from "../ast/index.js";
import { maxBracketDepth } from "../nesting.js";
import { type CToken, partsOf, tokenizeC } from "./tokens.js";

/** What stands at the top level of a C file. */
export type Item =
  /** One declaration, in which a function's body is the single token `{}`. */
  | (Span & { readonly kind: "code"; readonly tokens: readonly CToken[] })
  | (Span & { readonly kind: "directive"; readonly parts: readonly CToken[] })
  | Conditional;

/** An `#if` that only the preprocessor can decide. An `#elif` is another, within `whenFalse`. */
export interface Conditional {
  readonly kind: "conditional";
  readonly start: number;
  end: number;
  readonly test: Span;
  readonly whenTrue: Item[];
  readonly whenFalse: Item[];
}

interface Branch {
  readonly items: Item[];
  readonly isSkipped: boolean;
}

/** One `#if`, until its `#endif`. */
interface Chain {
  readonly conditionals: Conditional[];
  branch: Branch;
  /** Where the branches that follow go. */
  rest: Branch;
}

const knownTests: ReadonlyMap<string, boolean> = new Map([
  ["0", false],
  ["1", true],
  ["__cplusplus", false],
  ["__IMPORTC__", true],
]);

/** The few tests whose answer is the same wherever the file is compiled. */
function answerTo([keyword, ...test]: readonly CToken[]): boolean | undefined {
  const [, negation, name = ""] = /^(!?)(?:defined)?\(?(\w+)\)?$/.exec(test.map(({ text }) => text).join("")) ?? [];
  const answer = knownTests.get(name);
  return answer === undefined ? undefined : answer !== (negation === "!" || /ndef$/.test(keyword?.text ?? ""));
}

class Splitter {
  private readonly top: Branch = { items: [], isSkipped: false };
  private readonly chains: Chain[] = [];
  private pending: CToken[] = [];
  private depth = 0;
  private openConditionals = 0;
  /** Where the function body that is being passed over began. */
  private bodyStart: number | undefined;

  constructor(private readonly text: string) {}

  private get branch(): Branch {
    return this.chains.at(-1)?.branch ?? this.top;
  }

  run(): Item[] {
    const tokens = tokenizeC(this.text);
    for (const [index, token] of tokens.entries()) {
      if (token.kind === "directive") this.directive(token, index === 0 && this.isIncludeGuard(tokens));
      else if (!this.branch.isSkipped) this.code(token);
    }
    this.finishDeclaration();
    for (const { conditionals } of this.chains) for (const it of conditionals) it.end = this.text.length;
    return this.top.items;
  }

  private isIncludeGuard(tokens: readonly CToken[]): boolean {
    const [test, definition] = tokens.slice(0, 2).map((it) => partsOf(it, this.text).map(({ text }) => text));
    return test?.[0] === "ifndef" && definition?.join(" ").replace(/ 1$/, "") === `define ${test[1]}`;
  }

  private code(token: CToken): void {
    const { text } = token;
    if (text === "{" && this.depth === 0 && this.opensBody()) this.bodyStart = token.start;
    if (token.kind === "punctuator")
      this.depth = Math.max(0, this.depth + Number("{([".includes(text)) - Number("})]".includes(text)));
    if (this.bodyStart === undefined) this.pending.push(token);
    if (this.depth > 0) return;
    if (this.bodyStart !== undefined) this.pending.push({ ...token, start: this.bodyStart, text: "{}" });
    if (this.bodyStart !== undefined || text === ";") this.finishDeclaration();
  }

  /** Not so the braces of an initialiser, or of `struct __attribute__((packed)) {`. */
  private opensBody(): boolean {
    const texts = this.pending.map(({ text }) => text);
    const tag = texts.findLastIndex((text) => /^(?:struct|union|enum)$/.test(text));
    const hasOnlyAttribute = tag >= 0 && /^__(?:attribute__|declspec)$/.test(texts[tag + 1] ?? "");
    return texts.length === 0 || (texts.at(-1) === ")" && !texts.includes("=") && !hasOnlyAttribute);
  }

  private finishDeclaration(): void {
    const [first, last] = [this.pending[0], this.pending.at(-1)];
    if (first && last)
      this.branch.items.push({ kind: "code", start: first.start, end: last.end, tokens: this.pending });
    [this.pending, this.bodyStart] = [[], undefined];
  }

  private directive(token: CToken, isGuard: boolean): void {
    const parts = partsOf(token, this.text);
    const keyword = parts[0]?.text ?? "";
    const chain = this.chains.at(-1);
    if (/^if(?:n?def)?$/.test(keyword)) {
      const opened: Chain = { conditionals: [], branch: this.branch, rest: this.branch };
      this.enter(opened, token, isGuard || answerTo(parts));
      this.chains.push(opened);
    } else if (chain && /^el(?:se|if(?:n?def)?)$/.test(keyword)) {
      this.enter(chain, token, keyword === "else" || answerTo(parts));
    } else if (chain && keyword === "endif") {
      for (const conditional of chain.conditionals) conditional.end = token.end;
      // A declaration that began in one of the branches goes on.
      if (chain.conditionals.length > 0 && this.pending.length > 0) this.pending.push(token);
      this.openConditionals -= chain.conditionals.length;
      this.chains.pop();
    } else if (/^(?:define|undef|include|include_next|import)$/.test(keyword) && !this.branch.isSkipped) {
      if (keyword.startsWith("i") && this.pending.length > 0) this.taint(token);
      else this.branch.items.push({ kind: "directive", start: token.start, end: token.end, parts });
    }
  }

  /** Keeps the grammar from reading a declaration that has only some of its text. A body is not read anyway. */
  private taint(directive: CToken): void {
    if (this.bodyStart === undefined) this.pending.push(directive);
  }

  private enter(chain: Chain, directive: CToken, answer: boolean | undefined): void {
    const { rest } = chain;
    const skipped: Branch = { items: [], isSkipped: true };
    if (rest.isSkipped || answer === false) chain.branch = skipped;
    else if (this.pending.length > 0 && chain.conditionals.length > 0) chain.branch = skipped;
    else if (this.pending.length > 0 || answer === true) {
      // Within a declaration only the first branch is followed, since each may open the same brace.
      if (answer === undefined) this.taint(directive);
      [chain.branch, chain.rest] = [rest, skipped];
    } else if (this.openConditionals >= maxBracketDepth) {
      rest.items.push({ kind: "code", start: directive.start, end: directive.end, tokens: [directive] });
      [chain.branch, chain.rest] = [skipped, skipped];
    } else {
      this.openConditionals++;
      const { start, end } = directive;
      const conditional: Conditional = {
        kind: "conditional",
        start,
        end,
        test: { start, end },
        whenTrue: [],
        whenFalse: [],
      };
      rest.items.push(conditional);
      chain.conditionals.push(conditional);
      chain.branch = { items: conditional.whenTrue, isSkipped: false };
      chain.rest = { items: conditional.whenFalse, isSkipped: false };
    }
  }
}

export function splitC(text: string): Item[] {
  return new Splitter(text).run();
}
