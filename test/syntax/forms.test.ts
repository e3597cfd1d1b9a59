import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { syntaxVersion } from "../../src/syntax/parts.js";
import { formsAsDeclarations, readForms } from "../../tools/fuzz/forms.js";
import { expanded } from "../../tools/syntax-coverage/expand.js";
import { isSameWhenLazy } from "../../tools/syntax-coverage/laziness.js";
import { measureCoverage } from "../../tools/syntax-coverage/measure.js";
import { declarationShape, expressionShape, fileOf, statementShape } from "./shape.js";

describe.each([
  ["declarations", declarationShape],
  ["statements", statementShape],
  ["expressions", expressionShape],
] as const)("%s", (name, shapeOf) => {
  it.each(readForms(name))("$source", ({ source, shape }) => expect(shapeOf(source)).toBe(shape));
});

describe("a module of every form", () => {
  const text = formsAsDeclarations().join("\n");

  it("loses no line and no identifier", () => {
    const { lines, lostLines, dropped } = measureCoverage(fileOf(text));
    expect(lines).toBeGreaterThan(400);
    expect({ lostLines, dropped }).toEqual({ lostLines: 0, dropped: [] });
  });

  it("is the same whether it is lowered on demand or at once", () => {
    expect(isSameWhenLazy(fileOf(text))).toBe(true);
  });

  it("changes its syntax only together with the version of stored syntax", () => {
    const file = fileOf(text);
    const digest = createHash("sha256")
      .update(JSON.stringify(expanded(file, file.syntax())))
      .digest("hex");
    expect(`${syntaxVersion} ${digest.slice(0, 16)}`).toMatchInlineSnapshot(`"10 793e1d9785c2a0d2"`);
  });
});
