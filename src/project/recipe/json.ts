import { createRequire } from "node:module";
import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import type * as Yaml from "yaml";
import type { InputError } from "../../errors.js";
import { limits } from "../../limits.js";
import { LineMap } from "../../syntax/line-map.js";
import { faultAt, type Written } from "./recipe.js";

// YAML is loaded on first use, which most runs never come to.
const require: NodeJS.Require = createRequire(import.meta.url);

/** A JSON value that knows its line. Its accessors throw an `InputError` when it has another type. */
export class Json {
  constructor(
    readonly value: unknown,
    readonly line: number,
  ) {}

  get isString(): boolean {
    return typeof this.value === "string";
  }

  string(what: string): Written {
    if (typeof this.value !== "string") throw faultAt(this.line, `${what} must be a string`);
    return { text: this.value, line: this.line };
  }

  items(what: string): readonly Json[] {
    if (!Array.isArray(this.value)) throw faultAt(this.line, `${what} must be an array`);
    return this.value;
  }

  members(what: string): ReadonlyMap<string, Json> {
    if (!(this.value instanceof Map)) throw faultAt(this.line, `${what} must be an object`);
    return this.value;
  }
}

function tooDeep(line: number): InputError {
  return faultAt(line, `values are nested deeper than the limit of ${limits.recipeNesting}`);
}

function parseLenientJson(text: string): Json | InputError {
  const document: Json[] = [];
  const open: (Json[] | Map<string, Json>)[] = [document];
  let key = "";
  let fault: InputError | undefined;
  const add = (value: unknown, line: number): void => {
    const parent = open.at(-1);
    if (parent instanceof Map) parent.set(key, new Json(value, line + 1));
    else parent?.push(new Json(value, line + 1));
  };
  const begin = (container: Json[] | Map<string, Json>, line: number): void => {
    add(container, line);
    if (open.push(container) > limits.recipeNesting) throw tooDeep(line + 1);
  };
  const visitor: JSONVisitor = {
    onObjectBegin: (_offset, _length, line) => begin(new Map(), line),
    onArrayBegin: (_offset, _length, line) => begin([], line),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty: (name) => {
      key = name;
    },
    onLiteralValue: (value, _offset, _length, line) => add(value, line),
    onError: (code, _offset, _length, line) => {
      const words = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
      fault ??= faultAt(line + 1, `not valid JSON: ${words.toLowerCase()}`);
    },
  };
  visit(text, visitor, { allowTrailingComma: true });
  return fault ?? document[0] ?? faultAt(1, "not valid JSON");
}

function parseYaml(text: string): Json | undefined {
  const yaml: typeof Yaml = require("yaml");
  const document = yaml.parseDocument(text, { uniqueKeys: false, prettyErrors: false });
  if (document.errors.length > 0) return undefined;
  const lines = new LineMap(text);
  const convert = (node: unknown, depth: number): Json => {
    const { line } = lines.position(yaml.isNode(node) ? (node.range?.[0] ?? 0) : 0);
    if (depth > limits.recipeNesting) throw tooDeep(line);
    if (yaml.isMap(node)) {
      const members = node.items.map(({ key, value }) => {
        if (!yaml.isScalar(key)) throw faultAt(line, "a key must be a string");
        return [String(key), convert(value, depth + 1)] as const;
      });
      return new Json(new Map(members), line);
    }
    if (!yaml.isSeq(node)) return new Json(yaml.isScalar(node) ? node.value : null, line);
    const items = node.items.map((item) => convert(item, depth + 1));
    return new Json(items, line);
  };
  return convert(document.contents, 1);
}

/** YAML is slow on long broken text, and the recipes that need it are written by hand. */
const longestYaml = 64 * 1024;

/** dub reads its JSON files with a YAML parser, so recipes in use have single quotes, bare keys and stray commas. */
export function parseJson(text: string): Json {
  const json = parseLenientJson(text);
  if (json instanceof Json) return json;
  const lenient = text.length <= longestYaml && text.trimStart().startsWith("{") ? parseYaml(text) : undefined;
  if (!lenient) throw json;
  return lenient;
}
