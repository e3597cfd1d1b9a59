import { codeFrom, leadTo, longestLead, occurrences } from "../../diff/text.js";
import type { Fact } from "../../project/fact-table.js";
import { Lexer } from "../../syntax/lexer/lexer.js";

/** What a file's text says of its place in the import graph. Comments and strings count too, so it errs towards more. */
export interface ImportFacts {
  readonly module: string | null;
  /** In any scope and form. */
  readonly imports: readonly string[];
  /** Those written after a visibility, or anywhere below a label or block that gives one. */
  readonly mayPassOn: readonly string[];
  readonly mixinTemplates: readonly string[];
}

const plainList = /\s+[\w.,= ]+[;:]/y;
const visibility = /\b(?:public|package|export|protected)\b[\w\s().]*$/;
const visibilityLabel = /^(?!protected)\w+\s*(?:\([\w.\s]*\)\s*)?[:{]/;

/** Such as `a.b, c = d;`, for an import whose keyword ends at `offset`. A selective import's ends in a colon. */
function listAt(text: string, offset: number): string {
  plainList.lastIndex = offset;
  const plain = plainList.exec(text)?.[0];
  if (plain !== undefined) return plain;
  const lexer = new Lexer(text, offset, Math.min(text.length, offset + 4000), []);
  let list = "";
  for (let token = lexer.next(); token; token = lexer.next()) {
    const follows = list === "" || /[.,=]$/.test(list);
    if (token.text === ":") return `${list}:`;
    if (token.kind === "identifier" ? !follows : !/^[.,=]$/.test(token.text)) break;
    list += token.text;
  }
  return list;
}

export interface SpelledImport {
  readonly module: string;
  /** Of the keyword. */
  readonly offset: number;
  readonly isSelective: boolean;
}

/** What looks like an import, in comments and strings too. */
export function* spelledImports(text: string): Generator<SpelledImport> {
  for (const offset of occurrences(text, "import")) {
    for (const part of listAt(text, offset + "import".length).split(",")) {
      yield {
        module: part.slice(part.indexOf("=") + 1).replace(/[\s;:]/g, ""),
        offset,
        isSelective: part.endsWith(":"),
      };
    }
  }
}

/** Those of the idiom `imported!"a.b".name`, which builds its import in a string mixin. */
export function quotedModules(text: string): string[] {
  return [...text.matchAll(/!(?=[\s(]*["/])/g)].flatMap(
    ({ index }) => /^![\s(]*"([\w.]+)"[\s)]*\./.exec(codeFrom(text, index))?.[1] ?? [],
  );
}

export const importFacts: Fact<ImportFacts> = {
  name: "imports 4",
  of(file): ImportFacts {
    const text = file.text() ?? "";
    const [imports, mayPassOn] = [new Set<string>(), new Set<string>()];
    const keywords = ["public", "export", "package", "protected"].flatMap((keyword) => [...occurrences(text, keyword)]);
    // Finding the lead of every import would be most of the work.
    const isNearVisibility = (offset: number): boolean =>
      keywords.some((at) => at < offset && offset - at <= longestLead);
    const firstLabel = Math.min(text.length, ...keywords.filter((at) => visibilityLabel.test(codeFrom(text, at))));
    for (const { module, offset } of spelledImports(text)) {
      imports.add(module);
      if (offset > firstLabel || (isNearVisibility(offset) && visibility.test(leadTo(text, offset))))
        mayPassOn.add(module);
    }
    for (const module of quotedModules(text)) imports.add(module);
    return {
      module: file.declaredModuleName() ?? null,
      imports: [...imports],
      mayPassOn: [...mayPassOn],
      mixinTemplates: [...occurrences(text, "mixin")].flatMap(
        (at) => /^mixin\s+template\s+(\w+)/.exec(codeFrom(text, at))?.[1] ?? [],
      ),
    };
  },
};
