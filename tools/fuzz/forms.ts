import { readFileSync } from "node:fs";
import { packagePath } from "../../src/package-root.js";

export interface Form {
  readonly source: string;
  readonly shape: string;
}

/** The tests' list of the language's forms, in which each line of D is followed by the shape of its syntax. */
export function readForms(name: "declarations" | "statements" | "expressions"): Form[] {
  const text = readFileSync(packagePath("test/syntax/forms", `${name}.txt`), "utf8");
  return [...text.matchAll(/^(\S.*)\r?\n +(.*)$/gm)].map(([, source = "", shape = ""]) => ({ source, shape }));
}

/** All of them as the lines of one module. */
export function formsAsDeclarations(): string[] {
  return [
    ...readForms("expressions").map(({ source }) => `auto f() { return ${source}; }`),
    ...readForms("statements").map(({ source }) => `void f() { ${source} }`),
    ...readForms("declarations").map(({ source }) => `struct S { ${source} }`),
  ];
}
