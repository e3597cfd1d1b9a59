import assert from "node:assert/strict";
import { packagePath } from "../../src/package-root.js";
import { createSourceFile } from "../../src/syntax/create-source-file.js";
import { decodeText, editBytes } from "../../src/syntax/decode.js";
import { parseDeclarationMixin, parseExpressionMixin, parseStatementMixin } from "../../src/syntax/mixins.js";
import { printExpression } from "../../src/syntax/print.js";
import { signatureOf } from "../../src/syntax/signature.js";
import { caseFiles, readCases } from "../cases/parse.js";
import { forEachNode } from "../syntax-coverage/expand.js";
import { isSameWhenLazy } from "../syntax-coverage/laziness.js";
import { readForms } from "./forms.js";
import type { Material } from "./mutate.js";

const brackets = ["()", "[]", "{}"].map(([open = "", close = ""]) => [open, close] as const);
const enclosing: Material["nestings"] = [
  ["f(", ")"],
  ["a!(", ")"],
  ["typeof(", ")"],
  ["@(", ") a"],
  ["() { return ", "; }"],
  ["struct S { ", "}"],
  ["private { ", "}"],
  ["a ? ", " : b"],
  ["do ", " while (a);"],
  ['i"$(', ')"'],
  ["iq{$(", ")}"],
  ["q{", "}"],
  ["/+", "+/"],
];
const repeating = [
  "-",
  "*",
  ".a",
  "[0]",
  "()",
  " + a",
  " = a",
  ", a",
  "a => ",
  "cast(a) ",
  "new ",
  "const ",
  "@a ",
  "a: ",
]
  .concat('private: |version (a) |version (a): |if (a) |if (a) b(); else |case 1: |static |a\n|;|/*|q"a\n'.split("|"))
  .map((text) => [text, ""] as const);

export function sourceMaterial(): Material {
  const cases = caseFiles(packagePath("test/cases")).flatMap(readCases);
  const samples = [
    ...readForms("declarations").map(({ source }) => source),
    ...readForms("statements").map(({ source }) => `void f() { ${source} }`),
    ...readForms("expressions").map(({ source }) => `auto x = ${source};`),
    ...cases.flatMap(({ head }) => [...head.files.values()].slice(-1)),
  ];
  return { samples, nestings: [...brackets, ...enclosing, ...repeating] };
}

/** Beyond this, comparing two trees would itself overflow the stack. */
const maxComparedLength = 1000;

/** Lowers all of the input in every way that the product does, and checks what must hold for any input. */
export function lower(bytes: Uint8Array): void {
  const file = createSourceFile("fuzz.d", () => bytes);
  const text = decodeText(bytes);
  forEachNode(file, ({ start, end }) => {
    if (typeof start !== "number" || typeof end !== "number") return;
    assert(0 <= start && start <= end && end <= text.length, `the span ${start} to ${end} is not in the text`);
  });
  for (const declaration of [...file.syntax().declarations, ...parseDeclarationMixin(text)]) signatureOf(declaration);
  parseStatementMixin(text);
  printExpression(parseExpressionMixin(text));
  if (file.problems().length === 0 && text.length < maxComparedLength)
    assert(isSameWhenLazy(file), "lazy syntax differs");
  assert(Buffer.from(editBytes(bytes, [])).equals(bytes), "writing back changes the bytes");
}
