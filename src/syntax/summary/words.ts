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
const filterSlots = 1 << 15;

/** Visits a hash of each run of word characters. */
function hashWords(text: string, visit: (slot: number) => void): void {
  let hash = 0;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    if (isWordCharacter(code)) hash = (Math.imul(hash, 31) + code) | 0;
    else if (hash !== 0) {
      visit((hash ^ (hash >>> 15)) & (filterSlots - 1));
      hash = 0;
    }
  }
}

/** Finds words in one text, however many are sought. */
export class WordFinder {
  private searches = 0;
  /** By hash, the words that the text may have. */
  private filter: Uint8Array | undefined;

  constructor(private readonly text: string) {}

  find(word: string): number[] {
    return ++this.searches > searchesBeforeIndex && !this.mayHave(word) ? [] : occurrences(this.text, word);
  }

  private mayHave(word: string): boolean {
    const filter = this.filter ?? new Uint8Array(filterSlots);
    if (!this.filter)
      hashWords(this.text, (slot) => {
        filter[slot] = 1;
      });
    this.filter = filter;
    let mayHave = true;
    hashWords(word, (slot) => {
      mayHave &&= filter[slot] === 1;
    });
    return mayHave;
  }
}
