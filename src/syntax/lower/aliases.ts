import type { Declaration, Expression } from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import { isAttribute, lowerAttributes } from "./attributes.js";
import { lowerExpression } from "./expressions.js";
import { functionType, lowerTemplateHeader, qualified } from "./functions.js";
import { childOfType, childrenOfType, type ParsedPhrase, required } from "./parsed-phrase.js";

interface Target {
  readonly target: Expression;
  /** Those such as `extern (C)` that stand before the target but are no part of a type. */
  readonly attributes: readonly GrammarNode[];
}

/** Reads storage classes, a type or a function literal, and the parameters that make it a function type. */
function lowerTarget(source: ParsedPhrase, nodes: readonly GrammarNode[]): Target {
  const count = nodes.findIndex((node) => !isAttribute(node));
  const storage = nodes.slice(0, count);
  const written = lowerExpression(source, required(nodes[count]));
  const attributes = storage.filter((node) => node.type !== "const");
  const parameters = nodes.findIndex((node) => node.type === "parameters");
  if (parameters >= 0) {
    const signature = nodes.slice(parameters).filter((node) => node.type !== ";");
    return {
      target: functionType(source, written.start, undefined, qualified(source, storage, written), signature),
      attributes,
    };
  }
  if (written.kind !== "functionLiteral" || attributes.length === 0)
    return { target: qualified(source, storage, written), attributes };
  // In `alias f = ref () => x`, the grammar may take `ref` for the alias's.
  const own = written.declaration.attributes;
  const keywords = [...lowerAttributes(source, attributes).keywords, ...own.keywords];
  return {
    target: { ...written, declaration: { ...written.declaration, attributes: { ...own, keywords } } },
    attributes: [],
  };
}

function afterEquals(nodes: readonly GrammarNode[]): readonly GrammarNode[] {
  return nodes.slice(nodes.findIndex((node) => node.type === "=") + 1);
}

/** Lowers an `alias_declaration` in any of its forms, or an `alias_reassign`. */
export function lowerAliases(source: ParsedPhrase, node: GrammarNode): Declaration[] {
  const { children } = node;
  const { start, end } = source.span(node);
  const keyword = children.findIndex((child) => !isAttribute(child));
  const leading = children.slice(0, keyword);
  const declare = (
    kind: "alias" | "aliasAssignment",
    name: GrammarNode,
    parts: readonly GrammarNode[],
    { target, attributes }: Target,
  ): Declaration => ({
    kind,
    start,
    end,
    attributes: lowerAttributes(source, [...leading, ...attributes]),
    name: source.name(name),
    nameStart: source.start(name),
    template: lowerTemplateHeader(source, parts),
    target,
  });

  const initializers = childrenOfType(node, "alias_initializer");
  if (initializers.length > 0) {
    return initializers.map(({ children: parts }) =>
      declare("alias", required(parts[0]), parts, lowerTarget(source, afterEquals(parts))),
    );
  }
  const names = childrenOfType(node, "identifier");
  const name = required(names[0]);
  if (node.type === "alias_reassign") {
    const target = lowerTarget(source, afterEquals(children));
    if (leading.length === 0) return [declare("aliasAssignment", name, [], target)];
    // With a storage class it declares a variable, although the grammar reads its value as a type.
    const named = { start, end, name: source.name(name), nameStart: source.start(name) };
    return [{ kind: "variable", ...named, attributes: lowerAttributes(source, leading), initializer: target.target }];
  }
  if (childOfType(node, "this")) {
    const attributes = lowerAttributes(source, leading);
    return [{ kind: "aliasThis", start, end, attributes, name: source.name(name), nameStart: source.start(name) }];
  }
  const target = lowerTarget(source, children.slice(keyword + 1));
  return names.map((each) => declare("alias", each, children, target));
}
