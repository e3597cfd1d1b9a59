import type { Declaration, UnparsedDeclaration } from "../ast/index.js";
import { lazyDeclaration, type Parse } from "./lazy-declaration.js";
import type { Sketch } from "./recognise.js";

/** Holds a sketched declaration's place as plain data, which can be stored. None leaves the syntax stage. */
interface Placeholder extends UnparsedDeclaration, Sketch {}

const none: readonly string[] = [];

export function placeholderOf({ form, start, end, name, nameStart }: Sketch): Placeholder {
  return { kind: "unparsed", form, start, end, name, nameStart, identifiers: none };
}

function isPlaceholder(declaration: Declaration): declaration is Placeholder {
  return declaration.kind === "unparsed" && "form" in declaration;
}

/** A copy of the list with a lazy declaration for each placeholder. */
export function fillPlaceholders(declarations: readonly Declaration[], parse: Parse): Declaration[] {
  return declarations.map((declaration) => {
    switch (declaration.kind) {
      case "group":
      case "staticForeachDeclaration":
        return { ...declaration, declarations: fillPlaceholders(declaration.declarations, parse) };
      case "conditionalDeclaration": {
        const { whenTrue, whenFalse } = declaration;
        return {
          ...declaration,
          whenTrue: fillPlaceholders(whenTrue, parse),
          whenFalse: fillPlaceholders(whenFalse, parse),
        };
      }
      default:
        return isPlaceholder(declaration) ? lazyDeclaration(declaration, parse) : declaration;
    }
  });
}
