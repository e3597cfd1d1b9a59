import { Lexer } from "../lexer/lexer.js";
import { occurrences } from "./words.js";

/** What a text says of the modules that it imports. Comments and strings count too, so it errs towards more. */
export interface ImportSummary {
  /** In any scope and form. */
  readonly modules: readonly string[];
  /** It may put the name of a module together at compile time. */
  readonly computesModules: boolean;
  /** It may have an import that others see. */
  readonly mayReexport: boolean;
}

/** What can stand between a visibility and an import that it reaches. */
const leadsToImport = new Set("import static deprecated version debug extern mixin : { @".split(" "));
/** As in `imported!"a.b"`, which builds its import in a string mixin. */
const quotedModule = /!\s*\(?\s*["`]([\w.]+)["`]/g;

/** Adds the modules of `a.b, c = d : e`, and says whether the list ends as one that is written out does. */
function readModuleList(lexer: Lexer, modules: Set<string>): boolean {
  let name = "";
  for (let token = lexer.next(); token; token = lexer.next()) {
    const { kind, text } = token;
    const wantsName = name === "" || name.endsWith(".");
    if (wantsName ? kind === "identifier" : text === ".") name += text;
    else if (text === "=") name = "";
    else if (wantsName) return kind !== "string" && kind !== "invalid" && text !== "%" && text !== "$";
    else {
      modules.add(name);
      name = "";
      if (text !== ",") return true;
    }
  }
  return true;
}

function mayReachImport(lexer: Lexer): boolean {
  let token = lexer.next();
  if (token?.text === "(") {
    while (token && token.text !== ")" && token.text !== ";") token = lexer.next();
    token = lexer.next();
  }
  return token !== undefined && leadsToImport.has(token.text);
}

export function summariseImports(text: string): ImportSummary {
  const after = (keyword: string): Lexer[] =>
    occurrences(text, keyword).map((offset) => new Lexer(text, offset + keyword.length));
  const modules = new Set<string>();
  const computesModules = after("import").filter((lexer) => !readModuleList(lexer, modules)).length > 0;
  for (const [, name = ""] of text.matchAll(quotedModule)) modules.add(name);
  const mayReexport = ["public", "package", "export", "protected"].some((it) => after(it).some(mayReachImport));
  return { modules: [...modules], computesModules, mayReexport };
}
