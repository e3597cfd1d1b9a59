import { execFileSync } from "node:child_process";

/** By symbol, the type of each function's first parameter, as `c++filt` spells it. It comes with GDC's binutils. */
export function firstParameterTypes(symbols: readonly string[]): Map<string, string> {
  // The graph puts a file's name before the symbols that are local to it.
  const input = symbols.map((symbol) => symbol.slice(symbol.lastIndexOf(":") + 1)).join("\n");
  const output = execFileSync("c++filt", ["--format=dlang"], { input, encoding: "utf8", maxBuffer: 2 ** 30 });
  const signatures = output.split("\n");
  return new Map(symbols.map((symbol, index) => [symbol, firstParameterType(signatures[index] ?? "")]));
}

/** Blanks what is in parentheses, so that a search sees only the outer level. */
function outerLevel(text: string): string {
  let depth = 0;
  return text.replace(/./gs, (character) => {
    if (character === ")") depth--;
    const shown = depth > 0 ? "\0" : character;
    if (character === "(") depth++;
    return shown;
  });
}

export function firstParameterType(signature: string): string {
  const outer = outerLevel(signature);
  const parameters = signature.slice(outer.lastIndexOf("(") + 1, Math.max(0, outer.lastIndexOf(")")));
  const [first = ""] = outerLevel(parameters).split(",");
  return parameters.slice(0, first.length).replace(/^((ref|in|out|scope|return|lazy) )+/, "");
}

/** The parts of a struct's or class's qualified name; none for other types. */
export function aggregateName(type: string): string[] {
  const unqualified = /^(?:const|immutable|inout|shared)\((.*)\)$/.exec(type)?.[1];
  if (unqualified !== undefined) return aggregateName(unqualified);
  const name = outerLevel(type).replace(/!?\(\0*\)( \w+)*/g, "");
  return /^\w+(\.\w+)+$/.test(name) ? name.split(".") : [];
}
