import { isWordCharacter } from "../lexer/skip.js";

/** Where a text spells a word, in strings and comments too. */
export function occurrences(text: string, word: string): number[] {
  const offsets: number[] = [];
  if (word === "") return offsets;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    const isWhole = !isWordCharacter(text.charCodeAt(at - 1)) && !isWordCharacter(text.charCodeAt(at + word.length));
    if (isWhole) offsets.push(at);
  }
  return offsets;
}

/** After this many searches, one pass over the text is cheaper than more of them. */
const searchesBeforeIndex = 12;

function slotOf(hash: number, slots: number): number {
  return (hash ^ (hash >>> 15)) & (slots - 1);
}

function nextHash(hash: number, code: number): number {
  return (Math.imul(hash, 31) + code) | 0;
}

/** The runs of word characters in a text, chained by their hashes. */
class WordIndex {
  /** By slot, the last of its words; and by word, the one before it. They count from one. */
  private readonly last: Int32Array;
  private readonly earlier: Int32Array;
  private readonly starts: Int32Array;

  constructor(private readonly text: string) {
    const last = new Int32Array(2 ** Math.ceil(Math.log2(text.length / 32 + 1)));
    const [earlier, starts] = [new Int32Array(text.length / 2 + 2), new Int32Array(text.length / 2 + 2)];
    let count = 0;
    for (let at = 0; at < text.length; at++) {
      if (!isWordCharacter(text.charCodeAt(at))) continue;
      let hash = 0;
      starts[++count] = at;
      for (; at < text.length && isWordCharacter(text.charCodeAt(at)); at++) hash = nextHash(hash, text.charCodeAt(at));
      const slot = slotOf(hash, last.length);
      earlier[count] = last[slot] ?? 0;
      last[slot] = count;
    }
    this.last = last;
    this.earlier = earlier.slice(0, count + 1);
    this.starts = starts.slice(0, count + 1);
  }

  find(word: string): number[] {
    const { text, last, earlier, starts } = this;
    let hash = 0;
    for (let at = 0; at < word.length; at++) hash = nextHash(hash, word.charCodeAt(at));
    const offsets: number[] = [];
    for (let each = last[slotOf(hash, last.length)]; each; each = earlier[each]) {
      const start = starts[each] ?? 0;
      if (text.startsWith(word, start) && !isWordCharacter(text.charCodeAt(start + word.length))) offsets.push(start);
    }
    return offsets.reverse();
  }
}

/** Finds words in one text, however many are sought. */
export class WordFinder {
  private searches = 0;
  private index: WordIndex | undefined;

  constructor(private readonly text: string) {}

  find(word: string): number[] {
    if (++this.searches <= searchesBeforeIndex) return occurrences(this.text, word);
    this.index ??= new WordIndex(this.text);
    return word === "" ? [] : this.index.find(word);
  }
}
