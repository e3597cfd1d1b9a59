import { sourceFileFromText } from "../../src/syntax/create-source-file.js";
import { parseDeclarationMixin, parseExpressionMixin, parseStatementMixin } from "../../src/syntax/mixins.js";

const unshown = new Set(["start", "end", "nameStart", "operatorStart", "statement"]);

/** Last to first, the fields that a declaration starts with, however it was built. */
const leading = ["isMixin", "keyword", "role", "name", "attributes", "kind"];

function isEmpty(value) {
  return value === undefined || value === false || value === "" || value?.length === 0;
}

function short(node) {
  if (node.kind === "name" && !node.leadingDot && !node.templateArguments) return node.name;
  if (node.kind === "basicType") return node.name;
  if (node.kind === "integer" || node.kind === "float") return node.text;
  if (node.kind === "keyword") return node.keyword;
  if (node.kind === "binary") return `(${shape(node.left)} ${node.operator} ${shape(node.right)})`;
  if (node.kind === "expression") return `${shape(node.expression)};`;
  if (node.kind === "declaration" && node.declarations.length === 1) return shape(node.declarations[0]);
  return undefined;
}

/** Syntax as nested lists, each the node's kind and then its fields' values, without offsets or what is empty. */
export function shape(node): string {
  if (typeof node !== "object") return String(node);
  if (Array.isArray(node)) return `[${node.map(shape).join(", ")}]`;
  const entries = Object.entries(node);
  if (node.kind && node.attributes) entries.sort(([a], [b]) => leading.indexOf(b) - leading.indexOf(a));
  const fields = entries.flatMap(([key, value]) => {
    if ((unshown.has(key) && !(key === "statement" && node.kind === "labeled")) || isEmpty(value)) return [];
    if (key === "whenFalse" && node.kind !== "conditional") return `else ${shape(value)}`;
    return value === true ? key : shape(value) || [];
  });
  return short(node) ?? (fields.length > 1 || node.kind ? `(${fields.join(" ")})` : fields.join(""));
}

export const expressionShape = (text: string) => shape(parseExpressionMixin(text));
export const statementShape = (text: string) => parseStatementMixin(text).map(shape).join(" ");
export const declarationShape = (text: string) => parseDeclarationMixin(text).map(shape).join(" ");
export const fileOf = (text: string) => sourceFileFromText("app.d", text);
