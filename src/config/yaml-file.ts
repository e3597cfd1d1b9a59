import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { InputError } from "../errors.js";

const maxAliasExpansions = 100;

/** What a copy from a web page or an old editor leaves, and YAML would take for part of a name. */
const lookalikes = [
  { pattern: /\ufffd/, evenInQuotes: true, message: "this line is not valid UTF-8; save the file as UTF-8" },
  {
    pattern: /[\u00a0\u2000-\u200b\u202f\u3000]/,
    message: "this line has a no-break or other special space; use plain ones",
  },
  { pattern: /^[“”„‘’]/, message: "this line has curly quotes; use straight ones" },
];

/** A YAML file's value, and the way back from a part of that value to its line. */
export class YamlFile {
  readonly value: unknown;
  readonly #lines = new LineCounter();
  readonly #document: Document;

  constructor(
    private readonly text: string,
    private readonly path: string,
  ) {
    // The core schema whatever the file declares, because YAML 1.1 reads `off` as false.
    this.#document = parseDocument(text, { lineCounter: this.#lines, prettyErrors: false, schema: "core" });
    this.#rejectLookalikes();
    this.#rejectBadSyntax();
    try {
      this.value = this.#document.toJS({ maxAliasCount: maxAliasExpansions });
    } catch {
      throw this.error(0, "its aliases or nesting expand too far");
    }
  }

  error(offset: number, message: string): InputError {
    return new InputError(`${this.path}:${Math.max(1, this.#lines.linePos(offset).line)}: ${message}`);
  }

  /** Where the key or item at `keys` starts, and its value as typed when that is a scalar. */
  locate(keys: readonly PropertyKey[]): { offset: number; typed: string | undefined } {
    let node: unknown = this.#document.contents;
    let offset = startOf(node) ?? 0;
    for (const key of keys) {
      if (isMap(node)) {
        const pair = node.items.find((item) => String(item.key) === key);
        offset = startOf(pair?.key) ?? offset;
        node = pair?.value;
      } else {
        node = isSeq(node) && typeof key === "number" ? node.items[key] : undefined;
        offset = startOf(node) ?? offset;
      }
    }
    return { offset, typed: isScalar(node) ? node.source : undefined };
  }

  #rejectLookalikes(): void {
    visit(this.#document, {
      Scalar: (_, { range, type }) => {
        const typed = range ? this.text.slice(range[0], range[1]) : "";
        for (const { pattern, evenInQuotes, message } of lookalikes) {
          const index = type === "PLAIN" || evenInQuotes ? typed.search(pattern) : -1;
          if (range && index >= 0) throw this.error(range[0] + index, message);
        }
      },
    });
  }

  #rejectBadSyntax(): void {
    const quoteIt = "YAML gives a leading * or ! a meaning of its own, so put this value in quotes";
    const [problem] = [...this.#document.errors, ...this.#document.warnings];
    if (problem) {
      const [offset] = problem.pos;
      if (problem.code === "MULTIPLE_DOCS") throw this.error(offset, "a second YAML document starts here");
      if (problem.code === "DUPLICATE_KEY") throw this.error(offset, "this key is already set above");
      if (problem.code === "RESOURCE_EXHAUSTION") throw this.error(offset, "it is nested too deeply");
      const isGlob = /[*!]/.test(this.text.charAt(offset));
      throw this.error(offset, isGlob ? quoteIt : `not valid YAML: ${problem.message.split("\n")[0]?.slice(0, 200)}`);
    }
    const anchors = new Set<string>();
    visit(this.#document, {
      Value: (_, node) => {
        if (node.anchor) anchors.add(node.anchor);
      },
      Alias: (_, alias) => {
        if (!anchors.has(alias.source)) throw this.error(startOf(alias) ?? 0, quoteIt);
      },
      Pair: (_, { key }) => {
        if (!isScalar(key)) throw this.error(startOf(key) ?? 0, "a key must be a name");
      },
    });
  }
}

function startOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}
