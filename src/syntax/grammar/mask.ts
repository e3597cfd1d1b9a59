import { afterType, declaresEnum, declaresPointer, opensParameters, qualifiers } from "../phrases/roles.js";
import type { Context, Phrase } from "../phrases/split.js";
import { braces, type TokenList } from "../phrases/token-list.js";
import { namesSpecialMember, type Place, spellingAt } from "./spellings.js";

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

const conditionHeads = new Set(["if", "while", "switch", "with"]);
const conditionStorage = new Set(["auto", "ref", "scope", ...qualifiers]);

class Masker implements Place {
  readonly list: TokenList;
  readonly inFunction: boolean;
  at: number;
  startsStatement = false;
  opener = "";
  private bracketEnd = 0;
  private readonly words: string[] = [];
  private readonly froms: number[] = [];
  private readonly tos: number[] = [];

  constructor(readonly phrase: Phrase) {
    this.list = phrase.list;
    this.at = phrase.from;
    this.inFunction = phrase.context === "statements";
  }

  get isBracketed(): boolean {
    return this.at < this.bracketEnd;
  }

  run(): MaskedPhrase | undefined {
    const { list, phrase } = this;
    const [before, after] = wrappers[phrase.context];
    this.emit(0, before);
    for (let nextStart = 0; this.at < phrase.to; ) {
      const { at } = this;
      if (list.kind(at) === "invalid") return undefined;
      while ((phrase.statementStarts[nextStart] ?? at) < at) nextStart++;
      this.startsStatement = this.inFunction && phrase.statementStarts[nextStart] === at;
      if (list.text(at - 1) === "(") this.enterParentheses();
      else if (this.startsStatement) this.markPointerDeclaration("=", ";", ",", "(");
      if (this.at === at) this.token();
    }
    if (this.at > phrase.to) return undefined;
    this.emit(0, after);
    return { text: this.words.join("\n"), froms: this.froms, tos: this.tos };
  }

  private token(): void {
    const { list, at } = this;
    const text = list.text(at);
    const spelling = spellingAt(this);
    if (spelling?.inserted) this.emit(0, spelling.inserted);
    if (spelling) this.emit(spelling.count, spelling.words);
    else this.emit(1, [text]);
    if (at < this.bracketEnd) return;
    if (text === "(" || text === "[") this.bracketEnd = list.partner(at);
    else if (text === "enum" ? declaresEnum(list, at) : this.startsStatement) this.opener = text;
    else if (text === ";" || text === "class" || (text === braces && this.opener === "enum")) this.opener = "";
  }

  /** Writes words that together stand for the next `count` tokens. */
  private emit(count: number, words: readonly string[]): void {
    for (const word of words) {
      this.words.push(word);
      this.froms.push(this.at);
      this.tos.push(this.at + count);
    }
    this.at += count;
  }

  /** A `const` that stands for no token leaves the grammar only the declaration to choose. */
  private markPointerDeclaration(...followers: readonly string[]): void {
    if (declaresPointer(this.list, this.at, followers)) this.emit(0, ["const"]);
  }

  /** A `lazy` does the same for a function's parameters, since no template's parameter has one. */
  private markParameters(open: number): void {
    const { list, phrase, at } = this;
    const isConstructor = list.text(open - 1) === "this" && namesSpecialMember(phrase, open - 1);
    if (isConstructor ? list.text(list.partner(open) + 1) === "(" : !opensParameters(list, open)) return;
    if (afterType(list, at) > at || list.text(at) === "@") this.emit(0, ["lazy"]);
  }

  private enterParentheses(): void {
    const { list } = this;
    const head = list.text(this.at - 2);
    if (head === "for") this.markPointerDeclaration("=", ";", ",");
    else if (conditionHeads.has(head)) {
      this.markPointerDeclaration("=");
      while (conditionStorage.has(list.text(this.at))) this.emit(1, ["const"]);
    } else this.markParameters(this.at - 1);
  }
}

/** Gives nothing for a phrase with a token that no D has. */
export function maskPhrase(phrase: Phrase): MaskedPhrase | undefined {
  return new Masker(phrase).run();
}
