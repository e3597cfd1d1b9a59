import type { BlockStatement, Declaration, DeclarationBlock, Expression, UnparsedDeclaration } from "../ast/index.js";
import type { Sketch } from "./recognise.js";

function namesIn(declaration: Declaration): readonly string[] {
  if (declaration.kind === "unparsed") return declaration.identifiers;
  return "name" in declaration ? [declaration.name] : [];
}

/** For a declaration whose name was plain and whose rest did not parse: one of its kind of which nothing is known. */
export function standInFor({ form, start, end, name, nameStart }: Sketch, parsed: readonly Declaration[]): Declaration {
  const span = { start, end };
  const named = { ...span, name, nameStart, attributes: { keywords: [] } };
  const unknown: Expression = { kind: "opaque", ...span };
  const identifiers = parsed.flatMap(namesIn);
  const declarations: UnparsedDeclaration[] = [{ kind: "unparsed", ...span, identifiers }];
  const members: DeclarationBlock = { kind: "declarations", ...span, declarations };
  const body: BlockStatement = { kind: "block", ...span, statements: [{ kind: "declaration", ...span, declarations }] };
  // It may accept any arguments, or none.
  const template = { parameters: [{ kind: "sequence" as const, ...span, name: "", nameStart }], constraint: unknown };
  switch (form) {
    case "function":
    case "constructor":
    case "unittest":
      return { kind: "function", ...named, role: form, template, parameters: [], variadic: "untyped", body };
    case "template":
    case "mixinTemplate":
      return { kind: "template", ...named, isMixin: form === "mixinTemplate", template, body: members };
    case "variable":
      return { kind: "variable", ...named, type: unknown, initializer: unknown };
    case "alias":
      return { kind: "alias", ...named, target: unknown };
    case "enum": {
      const listed = identifiers.map((member) => ({ ...span, name: member, nameStart, value: unknown }));
      return { kind: "enum", ...named, base: unknown, members: listed };
    }
    default: {
      const bases = form === "class" || form === "interface" ? [unknown] : [];
      return { kind: "aggregate", ...named, keyword: form, bases, body: members };
    }
  }
}
