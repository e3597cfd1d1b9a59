import { limits } from "../../limits.js";
import { faultAt, type Written } from "./recipe.js";

export interface SdlValue extends Written {
  /** Numbers, dates, booleans and the like are kept as they are spelled. */
  readonly isString: boolean;
}

export interface SdlTag {
  /** With its namespace, such as `x:ddoxFilterArgs`; empty for a line of values alone. */
  readonly name: string;
  readonly line: number;
  readonly values: SdlValue[];
  readonly attributes: Map<string, SdlValue>;
  readonly children: SdlTag[];
}

interface Token extends Written {
  readonly kind: "string" | "word" | "end" | "{" | "}" | "=";
}

const lexemes = [
  ["blank", /[^\S\n]+|(?:\/\/|#|--).*/y],
  ["blank", /\/\*[\s\S]*?\*\//y],
  ["blank", /\\[^\S\n]*(?:(?:\/\/|#|--).*)?\n/y],
  ["end", /[\n;]/y],
  ["{", /\{/y],
  ["}", /\}/y],
  ["=", /=/y],
  ["string", /"(?:[^"\\\n]|\\\s*\n|\\.)*"|`[^`]*`/y],
  ["word", /'\\?.'|\[[\w+/=\s]*\]|[\p{L}_][\p{L}\p{N}_.$:-]*|[-.\d][\w.:/+-]*/uy],
] as const;

const escapes: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };

function stringValue(written: string, line: number): string {
  if (written.startsWith("`")) return written.slice(1, -1);
  return written.slice(1, -1).replace(/\\(?:[^\S\n]*\n\s*|(.))/g, (_, escaped: string | undefined) => {
    const value = escaped === undefined ? "" : escapes[escaped];
    if (value === undefined) throw faultAt(line, `unknown escape \\${escaped}; write a backslash as \\\\`);
    return value;
  });
}

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (let at = 0; at < text.length; ) {
    const lexeme = lexemes.find(([, pattern]) => {
      pattern.lastIndex = at;
      return pattern.test(text);
    });
    if (!lexeme) {
      const unclosed = /^(?:["`]|\/\*)/.exec(text.slice(at, at + 2))?.[0];
      throw faultAt(line, unclosed ? `${unclosed} is not closed` : `unexpected ${JSON.stringify(text[at])}`);
    }
    const [kind, { lastIndex }] = lexeme;
    const written = text.slice(at, lastIndex);
    if (kind !== "blank") tokens.push({ kind, line, text: kind === "string" ? stringValue(written, line) : written });
    if (written.includes("\n")) line += written.split("\n").length - 1;
    at = lastIndex;
  }
  return tokens;
}

function isValue(token: Token | undefined): token is Token {
  return token?.kind === "string" || token?.kind === "word";
}

function valueFrom({ kind, text, line }: Token): SdlValue {
  return { text, line, isString: kind === "string" };
}

/** Reads an SDLang document whose line endings are LF. */
export function parseSdl(text: string): SdlTag[] {
  const tokens = tokenize(text);
  const document: SdlTag[] = [];
  const open: SdlTag[] = [];
  let tag: SdlTag | undefined;
  for (let at = 0, token = tokens[0]; token; token = tokens[++at]) {
    if (token.kind === "end") tag = undefined;
    else if (token.kind === "}") {
      if (!open.pop()) throw faultAt(token.line, "} closes nothing");
      tag = undefined;
    } else if (token.kind === "{") {
      if (!tag) throw faultAt(token.line, "{ must be on the line of its tag");
      if (open.push(tag) > limits.recipeNesting) {
        throw faultAt(token.line, `blocks are nested deeper than the limit of ${limits.recipeNesting}`);
      }
      tag = undefined;
    } else if (token.kind === "=") throw faultAt(token.line, "= must follow a tag and an attribute's name");
    else if (!tag) {
      const [name, values] = token.kind === "word" ? [token.text, []] : ["", [valueFrom(token)]];
      tag = { name, line: token.line, values, attributes: new Map(), children: [] };
      (open.at(-1)?.children ?? document).push(tag);
    } else if (token.kind === "word" && tokens[at + 1]?.kind === "=") {
      at += 2;
      const value = tokens[at];
      if (!isValue(value)) throw faultAt(token.line, `${token.text} has no value`);
      tag.attributes.set(token.text, valueFrom(value));
    } else tag.values.push(valueFrom(token));
  }
  const unclosed = open.at(-1);
  if (unclosed) throw faultAt(unclosed.line, "{ is not closed");
  return document;
}
