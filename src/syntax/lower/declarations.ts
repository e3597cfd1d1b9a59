import type {
  AggregateDeclaration,
  Attributes,
  Declaration,
  EnumDeclaration,
  EnumMember,
  Expression,
  ImportBinding,
  ImportDeclaration,
  TemplateDeclaration,
  TemplateMixinDeclaration,
  VariableDeclaration,
} from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import { lowerAliases } from "./aliases.js";
import { isAttribute, lowerAttributes, noAttributes } from "./attributes.js";
import { lowerCondition, lowerForeachHeader } from "./conditions.js";
import { lowerChain, lowerDeclaredType, lowerList, lowerOptional } from "./expressions.js";
import { lowerFunction, lowerTemplateHeader } from "./functions.js";
import {
  childAt,
  childOfType,
  childrenOfType,
  commaSeparated,
  inParentheses,
  nodeAfter,
  oneOf,
  type ParsedPhrase,
  required,
  Unreadable,
} from "./parsed-phrase.js";
import { lowerInitializer, lowerTemplateArguments } from "./primaries.js";

const asAggregateKeyword = oneOf(["struct", "union", "class", "interface"]);

function ownAttributes(source: ParsedPhrase, node: GrammarNode): Attributes {
  return lowerAttributes(source, node.children.filter(isAttribute));
}

/** The parts that every named declaration has. Without a name, its position is that of the keyword. */
function named(
  source: ParsedPhrase,
  node: GrammarNode,
  name: GrammarNode | undefined,
): Pick<EnumDeclaration, "start" | "end" | "attributes" | "name" | "nameStart"> {
  return {
    start: source.start(node),
    end: source.end(node),
    attributes: ownAttributes(source, node),
    name: name ? source.name(name) : "",
    nameStart: source.start(name ?? required(node.children.find((child) => !isAttribute(child)))),
  };
}

function lowerImportBinding(source: ParsedPhrase, node: GrammarNode): ImportBinding {
  const rename = node.children.length > 1 ? source.name(childAt(node, 0)) : undefined;
  return { start: source.start(node), end: source.end(node), name: source.name(childAt(node, -1)), rename };
}

function lowerImports(source: ParsedPhrase, node: GrammarNode): ImportDeclaration[] {
  const attributes = ownAttributes(source, node);
  const statement = source.span(node);
  const selected = childrenOfType(node, "import_bind").map((child) => lowerImportBinding(source, child));
  return childrenOfType(node, "imported").map((imported, index, all) => {
    const bindings = index === all.length - 1 && selected.length > 0 ? selected : undefined;
    return {
      kind: "import",
      start: source.start(imported),
      end: bindings?.at(-1)?.end ?? source.end(imported),
      attributes,
      module: childrenOfType(childAt(imported, -1), "identifier")
        .map((part) => source.name(part))
        .join("."),
      rename: imported.children.length > 1 ? source.name(childAt(imported, 0)) : undefined,
      bindings,
      statement,
    };
  });
}

/** Lowers storage classes, a type and declarators, as in a declaration or in the condition of an `if`. */
export function lowerVariables(source: ParsedPhrase, nodes: readonly GrammarNode[]): VariableDeclaration[] {
  const headLength = nodes.findIndex((node) => node.type === "identifier" || node.type.endsWith("declarator"));
  const head = nodes.slice(0, headLength);
  const { type, qualifiers } = lowerDeclaredType(
    source,
    head.find((node) => node.type === "type"),
  );
  const attributes = lowerAttributes(source, [...head.filter((node) => node.type !== "type"), ...qualifiers]);
  const start = source.start(required(nodes[0]));
  const end = source.end(required(nodes.at(-1)));
  return commaSeparated(nodes.slice(headLength)).map((item) => {
    const parts = item[0]?.type === "identifier" ? item : required(item[0]).children;
    const name = required(parts[0]);
    const initializer = nodeAfter(parts, "=");
    return {
      kind: "variable",
      start,
      end,
      attributes,
      name: name.type === ":" ? "" : source.name(name),
      nameStart: source.start(name),
      template: lowerTemplateHeader(source, parts),
      type,
      initializer: initializer && lowerInitializer(source, initializer),
      bitWidth: lowerOptional(source, nodeAfter(parts, ":")),
    };
  });
}

function lowerAggregate(source: ParsedPhrase, node: GrammarNode): AggregateDeclaration {
  const body = childOfType(node, "aggregate_body");
  return {
    kind: "aggregate",
    ...named(source, node, childOfType(node, "identifier")),
    keyword: required(
      asAggregateKeyword(source.text(required(childOfType(node, "struct") ?? childOfType(node, "class")))),
    ),
    template: lowerTemplateHeader(source, node.children),
    bases: lowerList(source, childrenOfType(node, "base_class")),
    body: body && source.nested.aggregateBody(source.span(body)),
  };
}

function lowerEnum(source: ParsedPhrase, node: GrammarNode): EnumDeclaration {
  const body = childOfType(node, "{");
  return {
    kind: "enum",
    ...named(source, node, childOfType(node, "identifier")),
    base: lowerOptional(source, childOfType(node, "type")),
    members: body ? source.nested.enumMembers(source.span(body)) : [],
  };
}

export function lowerEnumMember(source: ParsedPhrase, node: GrammarNode): EnumMember {
  const name = required(childOfType(node, "identifier"));
  return {
    start: source.start(node),
    end: source.end(node),
    name: source.name(name),
    nameStart: source.start(name),
    type: lowerOptional(source, childOfType(node, "type")),
    value: lowerOptional(source, nodeAfter(node.children, "=")),
    attributes: node.children.some(isAttribute) ? ownAttributes(source, node) : undefined,
  };
}

/** For a mixin template, `outer` is the node that holds `mixin` and the attributes. */
function lowerTemplate(source: ParsedPhrase, outer: GrammarNode, node: GrammarNode): TemplateDeclaration {
  return {
    kind: "template",
    ...named(source, outer, childOfType(node, "identifier")),
    isMixin: outer !== node,
    template: required(lowerTemplateHeader(source, node.children)),
    body: source.nested.aggregateBody(source.span(childAt(node, -1))),
  };
}

function lowerTemplateMixin(source: ParsedPhrase, node: GrammarNode): TemplateMixinDeclaration {
  const parts = node.children.slice(node.children.findIndex((child) => child.type === "mixin") + 1, -1);
  const hasName = parts.length > 1 && parts.at(-1)?.type === "identifier" && parts.at(-2)?.type !== ".";
  const name = hasName ? parts.pop() : undefined;
  const looseArguments = parts.at(-1)?.type === "template_arguments" ? parts.pop() : undefined;
  let target: Expression = lowerChain(source, parts);
  if (looseArguments && (target.kind === "name" || target.kind === "member")) {
    target = {
      ...target,
      end: source.end(looseArguments),
      templateArguments: lowerTemplateArguments(source, looseArguments),
    };
  }
  const declaration: TemplateMixinDeclaration = { kind: "templateMixin", ...named(source, node, name), target };
  // The mask spells `mixin name =` as `mixin`.
  const keyword = required(childOfType(node, "mixin"));
  if (source.to(keyword) === source.from(keyword) + 1) return declaration;
  const { text, start } = source.list.at(source.from(keyword) + 1);
  return { ...declaration, name: text, nameStart: start };
}

/** What an attribute or a condition governs: braces, the rest of the block after a colon, or one declaration. */
function governed(source: ParsedPhrase, nodes: readonly GrammarNode[]): Declaration[] {
  const [first] = nodes;
  if (first?.type !== "{") return lowerDeclarations(source, nodes);
  return source.text(first) === ":"
    ? source.nested.restOfBlock(source.phrase)
    : source.nested.declarations(source.span(first));
}

function lowerConditional(source: ParsedPhrase, node: GrammarNode): Declaration {
  const { children } = node;
  const condition = children.findIndex((child) => !isAttribute(child));
  const otherwise = children.findIndex((child) => child.type === "else");
  return {
    kind: "conditionalDeclaration",
    ...source.span(node),
    attributes: lowerAttributes(source, children.slice(0, condition)),
    condition: lowerCondition(source, childAt(node, condition), childAt(node, condition).children[3]),
    whenTrue: governed(source, children.slice(condition + 1, otherwise < 0 ? undefined : otherwise)),
    whenFalse: otherwise < 0 ? [] : governed(source, children.slice(otherwise + 1)),
  };
}

function lowerGroup(source: ParsedPhrase, nodes: readonly GrammarNode[]): Declaration {
  const count = nodes.findIndex((node) => !isAttribute(node));
  return {
    kind: "group",
    start: source.start(required(nodes[0])),
    end: source.end(required(nodes.at(-1))),
    attributes: lowerAttributes(source, nodes.slice(0, count)),
    declarations: governed(source, nodes.slice(count)),
  };
}

export function lowerDeclaration(source: ParsedPhrase, node: GrammarNode): Declaration[] {
  switch (node.type) {
    case ";":
    case "module_def":
      return [];
    case "import_declaration":
      return lowerImports(source, node);
    case "variable_declaration":
    case "auto_declaration":
      return lowerVariables(source, node.children);
    case "function_declaration":
    case "constructor":
    case "destructor":
    case "postblit":
    case "invariant_declaration":
    case "unittest_declaration":
      return [lowerFunction(source, node)];
    case "struct_declaration":
    case "class_declaration":
      return [lowerAggregate(source, node)];
    case "enum_declaration":
    case "anonymous_enum_declaration":
      return [lowerEnum(source, node)];
    case "template_declaration":
      return [lowerTemplate(source, node, node)];
    case "mixin_template_declaration":
      return [lowerTemplate(source, node, childAt(node, -1))];
    case "alias_declaration":
    case "alias_reassign":
      return lowerAliases(source, node);
    case "alias_this":
      return [{ kind: "aliasThis", ...named(source, node, childOfType(node, "identifier")) }];
    case "template_mixin":
      return [lowerTemplateMixin(source, node)];
    case "mixin_declaration": {
      const operands = lowerList(source, inParentheses(childAt(node, -2)));
      return [
        { kind: "stringMixin", ...source.span(node), attributes: ownAttributes(source, node), arguments: operands },
      ];
    }
    case "pragma_declaration":
      return [lowerGroup(source, node.children)];
    case "conditional_declaration":
      return [lowerConditional(source, node)];
    case "static_foreach_declaration": {
      const body = node.children.slice(node.children.findIndex((child) => child.type === ")") + 1);
      const header = lowerForeachHeader(source, node);
      return [
        {
          kind: "staticForeachDeclaration",
          ...source.span(node),
          attributes: noAttributes,
          header,
          declarations: governed(source, body),
        },
      ];
    }
    case "static_assert":
      return [
        {
          kind: "staticAssert",
          ...source.span(node),
          arguments: lowerList(source, childAt(childAt(node, 1), 2).children),
        },
      ];
    case "version_specification":
    case "debug_specification": {
      const keyword = node.type === "version_specification" ? "version" : "debug";
      return [{ kind: "specification", ...source.span(node), keyword, identifier: source.text(childAt(node, 2)) }];
    }
    default:
      throw new Unreadable();
  }
}

/** The grammar gives `private { }` no node of its own, so its attributes and braces are among the siblings. */
export function lowerDeclarations(source: ParsedPhrase, nodes: readonly GrammarNode[]): Declaration[] {
  const declarations: Declaration[] = [];
  let group: GrammarNode[] = [];
  for (const node of nodes) {
    if (group.length === 0 && !isAttribute(node)) {
      for (const declaration of lowerDeclaration(source, node)) declarations.push(declaration);
    } else if (group.push(node) && node.type === "}") {
      declarations.push(lowerGroup(source, group));
      group = [];
    }
  }
  return declarations;
}
