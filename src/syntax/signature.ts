import type { AttributeKeyword, Declaration, EnumMember, FunctionDeclaration, TemplateHeader } from "./ast/index.js";
import { printExpression, printParameters, printTemplateParameter, words } from "./print.js";

/** The keywords that bear on which overload a call reaches, by where they are customarily written. */
const leadingKeywords: readonly AttributeKeyword[] = ["static", "override", "@disable", "@property", "auto", "ref"];
const qualifiers: readonly AttributeKeyword[] = ["shared", "inout", "const", "immutable"];
const specialNames = new Map<FunctionDeclaration["role"], string>([
  ["destructor", "~this"],
  ["staticDestructor", "~this"],
  ["staticConstructor", "this"],
]);

function present(wanted: readonly AttributeKeyword[], written: readonly AttributeKeyword[]): string {
  return words(...wanted.filter((keyword) => written.includes(keyword)));
}

function templated(name: string, template: TemplateHeader | undefined): string {
  return template ? `${name}(${template.parameters.map(printTemplateParameter).join(", ")})` : name;
}

function constraint(template: TemplateHeader | undefined): string | undefined {
  return template?.constraint && `if (${printExpression(template.constraint)})`;
}

function functionSignature(declaration: FunctionDeclaration): string {
  const { role, returnType, template } = declaration;
  const { keywords } = declaration.attributes;
  if (role === "unittest" || role === "invariant") return role;
  if (role === "postblit") return "this(this)";
  const isInferred = role === "function" && !returnType && !keywords.includes("auto") && !keywords.includes("ref");
  return words(
    present(leadingKeywords, keywords),
    isInferred ? "auto" : returnType && printExpression(returnType),
    templated(specialNames.get(role) ?? declaration.name, template) + printParameters(declaration),
    present(qualifiers, keywords),
    constraint(template),
  );
}

/** A declaration on one line, without its body or initializer: `void write(T...)(T args) if (T.length > 0)`. */
export function signatureOf(declaration: Declaration | EnumMember): string {
  if (!("kind" in declaration))
    return words("enum", declaration.type && printExpression(declaration.type), declaration.name);
  switch (declaration.kind) {
    case "function":
      return functionSignature(declaration);
    case "variable": {
      const storage = present(["enum", "static", "ref", ...qualifiers], declaration.attributes.keywords);
      const type = words(storage, declaration.type && printExpression(declaration.type));
      return words(type || "auto", templated(declaration.name, declaration.template));
    }
    case "aggregate": {
      const { keyword, name, template } = declaration;
      const bases = declaration.bases.map((base) => printExpression(base)).join(", ");
      return words(keyword, templated(name, template), bases && `: ${bases}`, constraint(template));
    }
    case "enum":
      return words("enum", declaration.name, declaration.base && `: ${printExpression(declaration.base)}`);
    case "template": {
      const { isMixin, name, template } = declaration;
      return words(isMixin && "mixin", "template", templated(name, template), constraint(template));
    }
    case "alias":
      return `alias ${templated(declaration.name, declaration.template)} = ${printExpression(declaration.target)}`;
    case "aliasAssignment":
      return `${declaration.name} = ${printExpression(declaration.target)}`;
    case "aliasThis":
      return `alias ${declaration.name} this`;
    case "templateMixin":
      return words("mixin", printExpression(declaration.target), declaration.name);
    case "import": {
      const renamed = (name: string, rename?: string): string => (rename ? `${rename} = ${name}` : name);
      const bindings = declaration.bindings?.map(({ name, rename }) => renamed(name, rename)).join(", ");
      const { visibility, keywords } = declaration.attributes;
      const module = renamed(declaration.module, declaration.rename);
      return words(visibility, present(["static"], keywords), "import", module, bindings && `: ${bindings}`);
    }
    case "stringMixin":
      return "mixin(...)";
    default:
      return "...";
  }
}
