import { LineMap } from "../../../src/syntax/line-map.js";
import { tokenize } from "../../../src/syntax/tokens.js";

/** The words of a source file by line, which tell what line tables do not. */
export class SpelledLines {
  private readonly words = new Map<number, string[]>();

  constructor(text: string) {
    const lines = new LineMap(text);
    for (const { start, text: word } of tokenize(text).tokens) {
      const { line } = lines.position(start);
      this.words.get(line)?.push(word) ?? this.words.set(line, [word]);
    }
  }

  /** The name that a function on this line is declared with. Of those in its symbol, the innermost comes last. */
  declaredName(line: number, symbol: string): string | undefined {
    const words = this.words.get(line) ?? [];
    const positionOf = (name: string): number =>
      name === symbol ? 0 : symbol.lastIndexOf(`${Buffer.byteLength(name)}${name}`);
    // A generated member is placed at its aggregate, whose name is not its own.
    const isFunction = (at: number): boolean =>
      words[at + 1] === "(" && !/^(?:struct|union|class)$/.test(words[at - 1] ?? "");
    const names = words.filter((word, at) => isFunction(at) && positionOf(word) >= 0);
    return names.sort((a, b) => positionOf(b) - positionOf(a))[0];
  }

  /** The first line that spells a name, of the statement that starts on `first`. Else that one. */
  lineSpelling(first: number, name: string): number {
    for (let line = first; line < first + maxStatementLines; line++) {
      const words = this.words.get(line) ?? [];
      if (words.includes(name)) return line;
      if (/^[;{}]$/.test(words.at(-1) ?? "")) break;
    }
    return first;
  }
}

const maxStatementLines = 30;
