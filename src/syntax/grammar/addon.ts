import { createRequire } from "node:module";
import type { Cursor, Language, Parse } from "./parser.js";

// The packages are optional, so their own types may be absent.

interface Tree {
  readonly rootNode: { readonly hasError: boolean; walk(): Cursor };
}

interface Parser {
  setLanguage(grammar: object): void;
  setTimeoutMicros(micros: number): void;
  setLogger(logger: ((step: string) => void) | null): void;
  parse(text: string, oldTree: undefined, options: { bufferSize: number }): Tree | null;
  reset(): void;
}

/** Far more than valid text needs, even on a busy machine. */
const timeoutMicrosPerCharacter = 200;
const minTimeoutMicros = 2_000_000;
const sliceMicros = 20_000;

/**
 * Recovery from an error, whose result is not used, can take quadratic time, and only the log tells of it. Logging is
 * slow, so a long parse goes in slices with a moment of it between them. A pause of the process costs just one slice.
 */
function parseUntilError(parser: Parser, text: string): Tree | null {
  const proceed = (micros: number): Tree | null => {
    parser.setTimeoutMicros(micros);
    return parser.parse(text, undefined, { bufferSize: text.length + 1 });
  };
  let tree = proceed(sliceMicros);
  if (tree) return tree;
  let isRecovering = false;
  let micros = minTimeoutMicros + text.length * timeoutMicrosPerCharacter;
  for (; !tree && !isRecovering && micros > 0; micros -= sliceMicros) {
    parser.setLogger((step) => {
      isRecovering ||= step === "skip_token" || step.startsWith("recover");
    });
    tree = proceed(1);
    parser.setLogger(null);
    if (!isRecovering) tree ??= proceed(sliceMicros);
  }
  // Once more without a break, so that no choice between ambiguous readings can depend on where the breaks fell.
  return tree && proceed(0);
}

/** tree-sitter as native code. Throws if the packages are absent, or were not compiled for this machine. */
export function loadAddon(language: Language): Parse {
  const require = createRequire(import.meta.url);
  const grammar: { nodeTypeInfo: unknown[] } = require(`tree-sitter-${language}`);
  const TreeSitter: new () => Parser = require("tree-sitter");
  // From this list the binding would compile a class for each node type, which takes longer than parsing most files.
  const { nodeTypeInfo } = grammar;
  grammar.nodeTypeInfo = [];
  const parser = new TreeSitter();
  parser.setLanguage(grammar);
  grammar.nodeTypeInfo = nodeTypeInfo;

  return (text) => {
    const root = parseUntilError(parser, text)?.rootNode;
    if (!root) parser.reset();
    return root && !root.hasError ? root.walk() : undefined;
  };
}
