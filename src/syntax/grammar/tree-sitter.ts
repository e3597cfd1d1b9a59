import { loadParser } from "./load-parser.js";
import type { Cursor, Language, Parse } from "./parser.js";

/** A node of tree-sitter's tree, copied out of the parser's memory. A leaf's `type` is its word, or `identifier`. */
export interface GrammarNode {
  readonly type: string;
  /** The indexes of its first and last word. */
  readonly first: number;
  readonly last: number;
  readonly children: readonly GrammarNode[];
}

export interface GrammarTree {
  readonly root: GrammarNode;
  readonly depth: number;
}

/** With one child, these add nothing to it. */
const wrapperTypes = new Set(
  `expression expression_list binary_expression named_argument template_argument type_ctor storage_class
  parameter_attribute member_function_attribute variadic_arguments_attribute scope_statement condition
  type_specialization`.split(/\s+/),
);

/** The nodes in which a dot may follow an operand. */
const dottedTypes = new Set([
  "type",
  "base_class",
  "primary_expression",
  "property_expression",
  "module_fqn",
  "template_mixin",
]);

/** Short phrases recur, and long ones would only hold memory. */
const maxRememberedLength = 120;
const maxRememberedTrees = 20_000;

const noChildren: readonly GrammarNode[] = [];

interface NodeType {
  readonly name: string;
  readonly isWrapper: boolean;
  isLeaf?: boolean;
}

/** The grammar gives `.a` as two siblings wherever an operand may stand, so they are made one node here. */
function joinLeadingDots(type: string, nodes: readonly GrammarNode[]): readonly GrammarNode[] {
  const joined: GrammarNode[] = [];
  for (const node of nodes) {
    const dot = joined.at(-1);
    if (dot?.type === "." && (joined.length === 1 || !dottedTypes.has(type))) {
      joined[joined.length - 1] = {
        type: "primary_expression",
        first: dot.first,
        last: node.last,
        children: [dot, node],
      };
    } else joined.push(node);
  }
  return joined;
}

function isDot(node: GrammarNode): boolean {
  return node.type === ".";
}

/** Every word is one leaf, so counting leaves gives positions without asking for them. */
function copyTree(cursor: Cursor, nodeTypes: NodeType[]): GrammarTree {
  const ancestors: { readonly type: NodeType; readonly first: number; readonly siblings: GrammarNode[] }[] = [];
  let siblings: GrammarNode[] = [];
  let word = 0;
  let level = 0;
  let depth = 0;
  for (;;) {
    const id = cursor.nodeTypeId;
    const type = nodeTypes[id] ?? { name: cursor.nodeType, isWrapper: wrapperTypes.has(cursor.nodeType) };
    nodeTypes[id] = type;
    if (!type.isLeaf && cursor.gotoFirstChild()) {
      ancestors.push({ type, first: word, siblings });
      if (!type.isWrapper) depth = Math.max(depth, ++level);
      siblings = [];
      continue;
    }
    type.isLeaf = true;
    let node: GrammarNode = { type: type.name, first: word, last: word++, children: noChildren };
    for (siblings.push(node); !cursor.gotoNextSibling(); siblings.push(node)) {
      const parent = ancestors.pop();
      if (!parent) return { root: node, depth };
      cursor.gotoParent();
      const { name, isWrapper } = parent.type;
      if (!isWrapper) level--;
      const children = siblings.some(isDot) ? joinLeadingDots(name, siblings) : siblings.slice();
      const only = isWrapper && children.length === 1 ? children[0] : undefined;
      node = only ?? { type: name, first: parent.first, last: word - 1, children };
      siblings = parent.siblings;
    }
  }
}

function maskedParser(language: Language): (text: string) => GrammarTree | undefined {
  const remembered = new Map<string, GrammarTree | undefined>();
  /** By id, because reading a name costs a call into the parser and a new string. */
  const nodeTypes: NodeType[] = [];
  let loaded: Parse | undefined;

  function parse(text: string): GrammarTree | undefined {
    loaded ??= loadParser(language);
    const cursor = loaded(text);
    return cursor && copyTree(cursor, nodeTypes);
  }

  return (text) => {
    if (text.length > maxRememberedLength) return parse(text);
    const known = remembered.get(text);
    if (known || remembered.has(text)) return known;
    if (remembered.size >= maxRememberedTrees) remembered.clear();
    const tree = parse(text);
    remembered.set(text, tree);
    return tree;
  };
}

/** These parse a masked phrase of D or C, and give nothing if it has any error. */
export const parseMasked = maskedParser("d");
export const parseMaskedC = maskedParser("c");
