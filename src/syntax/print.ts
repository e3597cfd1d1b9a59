import type { Argument, Expression, FunctionDeclaration, Parameter, TemplateParameter } from "./ast/index.js";
import { binaryPrecedence, Precedence } from "./precedence.js";

/** Stands for what is not printed: bodies, and whatever is opaque. */
const omitted = "...";

function list(expressions: readonly Expression[]): string {
  return expressions.map((expression) => printExpression(expression)).join(", ");
}

function labelled(items: readonly Argument[]): string {
  return items.map(({ name, value }) => (name ? `${name}: ` : "") + printExpression(value)).join(", ");
}

function prefixed(prefix: string, expression: Expression | undefined): string {
  return expression ? prefix + printExpression(expression) : "";
}

export function words(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

function instance(name: string, templateArguments: readonly Expression[] | undefined): string {
  if (!templateArguments) return name;
  const printed = list(templateArguments);
  return /^\w+$/.test(printed) ? `${name}!${printed}` : `${name}!(${printed})`;
}

function printParameter({ keywords, type, name, defaultValue }: Parameter): string {
  return words(...keywords, type && printExpression(type), name) + prefixed(" = ", defaultValue);
}

export function printParameters({
  parameters,
  variadic,
}: Pick<FunctionDeclaration, "parameters" | "variadic">): string {
  const printed = parameters.map(printParameter);
  if (variadic === "untyped") printed.push("...");
  return `(${printed.join(", ")}${variadic === "typesafe" ? "..." : ""})`;
}

export function printTemplateParameter(parameter: TemplateParameter): string {
  const { kind, type, name, specialization, defaultValue } = parameter;
  const head = words((kind === "alias" || kind === "this") && kind, type && printExpression(type), name);
  return head + (kind === "sequence" ? "..." : "") + prefixed(" : ", specialization) + prefixed(" = ", defaultValue);
}

function precedenceOf(expression: Expression): number {
  switch (expression.kind) {
    case "binary":
      return binaryPrecedence[expression.operator];
    case "assign":
    case "functionLiteral":
      return Precedence.assignment;
    case "conditional":
      return Precedence.conditional;
    case "cast":
      return Precedence.prefix;
    case "unary":
      if (expression.operator === "throw") return Precedence.assignment;
      return expression.postfix ? Precedence.postfix : Precedence.prefix;
    default:
      return Precedence.postfix;
  }
}

/** Prints an expression or a type on one line, with only the parentheses that it needs in a place of that precedence. */
export function printExpression(expression: Expression, context: number = Precedence.assignment): string {
  const printed = printBare(expression);
  return precedenceOf(expression) < context ? `(${printed})` : printed;
}

function printBare(node: Expression): string {
  const tight = (operand: Expression): string => printExpression(operand, Precedence.postfix);
  switch (node.kind) {
    case "name":
      return (node.leadingDot ? "." : "") + instance(node.name, node.templateArguments);
    case "member":
      return `${tight(node.object)}.${instance(node.name, node.templateArguments)}`;
    case "call":
      return `${tight(node.callee)}(${labelled(node.arguments)})`;
    case "index": {
      const subscripts = node.subscripts.map(({ from, to }) => printExpression(from) + prefixed(" .. ", to));
      return `${tight(node.object)}[${subscripts.join(", ")}]`;
    }
    case "unary": {
      if (node.postfix) return tight(node.operand) + node.operator;
      const operand = printExpression(node.operand, precedenceOf(node));
      const needsSpace = /^\w/.test(node.operator) || (/^[-+&]/.test(operand) && operand[0] === node.operator[0]);
      return node.operator + (needsSpace ? " " : "") + operand;
    }
    case "binary": {
      const own = binaryPrecedence[node.operator];
      const [left, right] = node.operator === "^^" ? [own + 1, Precedence.prefix] : [own, own + 1];
      const operator = node.operator === "," ? "," : ` ${node.operator}`;
      return `${printExpression(node.left, left)}${operator} ${printExpression(node.right, right)}`;
    }
    case "assign":
      return `${printExpression(node.left, Precedence.conditional)} ${node.operator ?? ""}= ${printExpression(node.right)}`;
    case "conditional": {
      const condition = printExpression(node.condition, Precedence.conditional + 1);
      return `${condition} ? ${printExpression(node.whenTrue)} : ${printExpression(node.whenFalse, Precedence.conditional)}`;
    }
    case "cast":
      return `cast(${words(...node.qualifiers, prefixed("", node.type))}) ${printExpression(node.operand, Precedence.prefix)}`;
    case "new": {
      const keyword = `${node.outer ? `${tight(node.outer)}.` : ""}new`;
      const type = printExpression(node.type) + (node.arguments.length > 0 ? `(${labelled(node.arguments)})` : "");
      return words(keyword, node.placement && `(${printExpression(node.placement)})`, type);
    }
    case "anonymousClass":
      return words("new class", list(node.declaration.bases), `{ ${omitted} }`);
    case "functionLiteral": {
      const { declaration } = node;
      return words(node.keyword, prefixed("", declaration.returnType), printParameters(declaration), `{ ${omitted} }`);
    }
    case "integer":
    case "float":
      return node.text;
    case "character":
      return `'${node.codePoint === 0x27 ? "\\'" : JSON.stringify(String.fromCodePoint(node.codePoint)).slice(1, -1)}'`;
    case "string":
      return JSON.stringify(node.value) + (node.suffix ?? "");
    case "interpolated":
      return `i"${node.expressions.map((part) => `$(${printExpression(part)})`).join("")}"`;
    case "array":
      return `[${node.elements.map(({ key, value }) => (key ? `${printExpression(key)}: ` : "") + printExpression(value)).join(", ")}]`;
    case "structInitializer":
      return words("{", labelled(node.fields), "}");
    case "keyword":
      return node.keyword;
    case "intrinsic":
      return `${node.keyword}(${list(node.arguments)})`;
    case "traits":
      return `__traits(${node.trait}${node.arguments.map((argument) => prefixed(", ", argument)).join("")})`;
    case "is": {
      const test = words(
        printExpression(node.type),
        node.name,
        node.relation,
        node.category,
        prefixed("", node.pattern),
      );
      return `is(${[test, ...node.parameters.map(printTemplateParameter)].join(", ")})`;
    }
    case "basicType":
      return node.name;
    case "qualifiedType":
      return `${node.qualifier}(${printExpression(node.type)})`;
    case "pointerType":
      return `${tight(node.target)}*`;
    case "functionType":
      return words(words(tight(node.returnType), node.keyword) + printParameters(node), ...node.keywords);
    case "opaque":
      return omitted;
  }
}
