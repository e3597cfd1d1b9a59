import { tokensOf, wholeOf } from "../../diff/text.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { type Token, tokenize } from "../../syntax/tokens.js";
import { quotedModules } from "./import-facts.js";

export interface WrittenImport {
  readonly module: string;
  readonly rename?: string | undefined;
  /** The names of a selective import. One that is renamed is listed as `local=` and by its own name. */
  readonly list?: readonly string[] | undefined;
}

function importsOf(statement: string): WrittenImport[] {
  const [modules = "", names] = statement.split(":");
  const list = names?.split(",").flatMap((name) => name.split(/(?<==)/));
  return modules.split(",").map((part, index, all) => {
    const [module = "", rename] = part.split("=").reverse();
    return { module, rename, list: index === all.length - 1 ? list : undefined };
  });
}

function* statementsIn(tokens: readonly Token[]): Generator<string> {
  let statement: string | undefined;
  for (const { kind, text } of tokens) {
    // A string may be mixed in.
    if (kind === "string" && /\bimport\s/.test(text)) yield* statementsIn(tokenize(text.replace(/^\w?./, "")).tokens);
    if (statement === undefined || text === "(") statement = text === "import" ? "" : undefined;
    else if (text !== ";") statement += text;
    else {
      yield statement;
      statement = undefined;
    }
  }
}

/** The imports in every scope of a file, read from its tokens so that no function body is parsed. */
export function writtenImports(file: SourceFile): WrittenImport[] {
  const statements = [...statementsIn(tokensOf(wholeOf(file))), ...quotedModules(file.text() ?? "")];
  return [...new Set(statements)].flatMap(importsOf);
}
