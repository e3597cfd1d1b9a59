import type { Attributes, BlockStatement, Declaration, EnumMember, Expression, Parameter, Span } from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import type { MaskedDeclaration } from "./mask.js";
import type { CToken } from "./tokens.js";
import { basicType, basicTypeAt, nameAt, sizeOrValue, spanOf, standardTypes, unknownC } from "./values.js";

export const noAttributes: Attributes = { keywords: [] };

/** The grammar has read it as something that needs a macro to make sense. */
export class NotPlainC extends Error {}

/** What the rest of the file says about a name. */
export interface FileScope {
  /** What the struct, union or enum with this tag is called among D's names. */
  nameOfTag(tag: string): string;
  declares(name: string): boolean;
}

interface Declared {
  readonly name: CToken | undefined;
  readonly type: Expression;
}

const isName = ({ type }: GrammarNode): boolean => type.endsWith("identifier");
const isSpecifier = ({ type }: GrammarNode): boolean =>
  /^(?:primitive_type|type_identifier|(?:struct|union|enum)_specifier)$/.test(type);
const isDeclarator = (node: GrammarNode): boolean => isName(node) || node.type.endsWith("declarator");
const childOf = ({ children }: GrammarNode, type: string): GrammarNode | undefined =>
  children.find((child) => child.type === type);

/** Lowers one declaration of C to the D declarations that it amounts to. */
export class DeclarationLowering {
  /** C puts every tag and enumerator at the top level, wherever it is written. */
  readonly hoisted: Declaration[] = [];
  /** The structs and unions that it names without defining. */
  readonly mentioned: Declaration[] = [];

  constructor(
    private readonly masked: MaskedDeclaration,
    private readonly file: FileScope,
  ) {}

  /** `span` is given to each declaration. */
  declarations(node: GrammarNode, span: Span): Declaration[] {
    if (/^(?:struct|union|enum)_specifier$/.test(node.type)) {
      this.specifier(node);
      return [];
    }
    if (!/^(?:declaration|type_definition|function_definition|field_declaration)$/.test(node.type))
      throw new NotPlainC();
    const [specifier, declarators] = this.partsOf(node);
    if (declarators.length === 0 && node.type === "field_declaration" && !childOf(specifier, "type_identifier")) {
      if (childOf(specifier, "field_declaration_list")) return [this.aggregate(specifier, "", span)];
    }
    const [first] = declarators;
    const typedefName = node.type === "type_definition" && first && isName(first) ? this.tokenOf(first) : undefined;
    const base = this.qualified(node, this.specifier(specifier, typedefName));
    return declarators.flatMap((declarator): Declaration[] => {
      const { name, type } = this.declared(declarator, base);
      if (!name) throw new NotPlainC();
      const named = { ...span, attributes: noAttributes, name: name.text, nameStart: name.start };
      if (node.type === "type_definition") {
        return type.kind === "name" && type.name === name.text ? [] : [{ kind: "alias", ...named, target: type }];
      }
      if (type.kind === "functionType" && !type.keyword) {
        const { returnType, parameters, variadic } = type;
        const body =
          node.type === "function_definition"
            ? unreadBody(spanOf(this.tokensOf(node.children.at(-1) ?? node)))
            : undefined;
        return [{ kind: "function", role: "function", ...named, returnType, parameters, variadic, body }];
      }
      const after = node.children[node.children.indexOf(declarator) + 1];
      const bitWidth = after?.type === "bitfield_clause" ? this.valueIn(after) : undefined;
      const initializer =
        declarator.type === "init_declarator" ? unknownC(span, "an initialiser in C is not read") : undefined;
      return [{ kind: "variable", ...named, type, bitWidth, initializer }];
    });
  }

  private tokensOf({ first, last }: GrammarNode): readonly CToken[] {
    return this.masked.meanings.slice(first, last + 1).flat();
  }

  private tokenOf(node: GrammarNode): CToken | undefined {
    return this.masked.meanings[node.first]?.[0];
  }

  private valueIn(node: GrammarNode): Expression | undefined {
    const value = childOf(node, "number_literal");
    return value && sizeOrValue(this.tokensOf(value));
  }

  private partsOf({ children }: GrammarNode): [specifier: GrammarNode, declarators: GrammarNode[]] {
    const at = children.findIndex(isSpecifier);
    const [specifier, rest] = [children[at], children.slice(at + 1)];
    const isPlain = (node: GrammarNode): boolean =>
      isDeclarator(node) || /^(?:[,;]|type_qualifier|bitfield_clause|compound_statement)$/.test(node.type);
    if (!specifier || !rest.every(isPlain)) throw new NotPlainC();
    return [specifier, rest.filter(isDeclarator)];
  }

  private qualified(holder: GrammarNode, type: Expression): Expression {
    if (!childOf(holder, "type_qualifier")) return type;
    return { kind: "qualifiedType", qualifier: "const", type, start: type.start, end: type.end };
  }

  /** A type without a tag takes the name of the `typedef` that it stands in. */
  private specifier(node: GrammarNode, typedefName?: CToken): Expression {
    const tokens = this.tokensOf(node);
    const span = spanOf(tokens);
    if (node.type === "primitive_type") return basicType(tokens);
    if (node.type === "type_identifier") {
      const name = tokens[0]?.text ?? "";
      const standard = this.file.declares(name) ? undefined : standardTypes.get(name);
      return standard ? basicTypeAt(standard, span) : nameAt(name, span);
    }
    const tag = node.children[1] && isName(node.children[1]) ? this.tokenOf(node.children[1]) : undefined;
    const list = childOf(node, "enumerator_list") ?? childOf(node, "field_declaration_list");
    // Else it goes by its text, of which an enum's first member is enough.
    const words = (tokens[0]?.text === "enum" && tokens[1]?.text === "{" ? tokens.slice(0, 3) : tokens).map(
      ({ text }) => text,
    );
    const untagged = (): string => typedefName?.text ?? words.join(" ");
    const name = tag ? this.file.nameOfTag(tag.text) : untagged();
    const nameStart = (tag ?? typedefName ?? span).start;
    if (node.type !== "enum_specifier")
      (list ? this.hoisted : this.mentioned).push(this.aggregate(node, name, span, nameStart));
    else if (list) this.enumeration(node, list, { ...span, name, nameStart });
    return nameAt(name, tag ?? span);
  }

  private aggregate(node: GrammarNode, name: string, span: Span, nameStart = span.start): Declaration {
    const list = childOf(node, "field_declaration_list");
    const declarations = (list?.children.slice(1, -1) ?? []).flatMap((field) =>
      this.declarations(field, spanOf(this.tokensOf(field))),
    );
    return {
      kind: "aggregate",
      keyword: node.type === "union_specifier" ? "union" : "struct",
      // A pragma or an attribute may pack it, so its size is not known.
      attributes: { keywords: [], isAligned: true },
      ...span,
      name,
      nameStart,
      bases: [],
      body: list && { kind: "declarations", ...spanOf(this.tokensOf(list)), declarations },
    };
  }

  private enumeration(node: GrammarNode, list: GrammarNode, named: Span & { name: string; nameStart: number }): void {
    const members = list.children.flatMap((child): EnumMember[] => {
      const name = child.type === "enumerator" ? this.tokenOf(child) : undefined;
      if (!name) return [];
      return [{ ...spanOf(this.tokensOf(child)), name: name.text, nameStart: name.start, value: this.valueIn(child) }];
    });
    const written = childOf(node, "primitive_type");
    const values = this.tokensOf(list)
      .map(({ text }) => text)
      .join(" ");
    // The compiler widens the type for a value that `int` cannot hold.
    const mayBeWide = /\b(?:0x[\da-f]{8,}|\d{10,}|(?:0x[\da-f]+|\d+)[ul]+)\b|<< (?!(?:[12]?\d|30)\b)/i.test(values);
    const inferred = mayBeWide ? unknownC(named, "the base type of a C enum is not known") : basicTypeAt("int", named);
    const base = written ? this.specifier(written) : inferred;
    this.hoisted.push({ kind: "enum", attributes: noAttributes, ...named, base, members });
    for (const { name, nameStart, start, end } of members) {
      const object = nameAt(named.name, { start, end: start });
      const target: Expression = { kind: "member", object, name, nameStart, start, end };
      this.hoisted.push({ kind: "alias", attributes: noAttributes, start, end, name, nameStart, target });
    }
  }

  /** C writes a type inside out: each declarator adds to the type, and hands it to the one within. */
  private declared(node: GrammarNode | undefined, type: Expression): Declared {
    if (!node || isName(node)) return { name: node && this.tokenOf(node), type };
    const span = { start: type.start, end: spanOf(this.tokensOf(node)).end };
    const [inner, ...others] = node.children.filter(isDeclarator);
    if (others.length > 0 || childOf(node, "call_expression")) throw new NotPlainC();
    if (node.type.endsWith("pointer_declarator"))
      return this.declared(inner, this.qualified(node, pointerTo(type, span)));
    if (node.type.endsWith("array_declarator")) {
      const from = this.valueIn(node) ?? { kind: "integer", text: "0", ...span };
      return this.declared(inner, { kind: "index", object: type, subscripts: [{ from }], ...span });
    }
    const list = childOf(node, "parameter_list");
    if (!list) return this.declared(inner, type);
    const written = list.children.filter((child) => !/^[(),]$/.test(child.type));
    const fixed = written.filter((child) => child.type !== "variadic_parameter").map((child) => this.parameter(child));
    const takesNothing = fixed[0]?.type?.kind === "basicType" && fixed[0].type.name === "void";
    // With `()`, it takes anything.
    const variadic = written.length === 0 || written.length > fixed.length ? "untyped" : undefined;
    const parameters = takesNothing ? [] : fixed;
    return this.declared(inner, {
      kind: "functionType",
      returnType: type,
      parameters,
      variadic,
      keywords: [],
      ...span,
    });
  }

  private parameter(node: GrammarNode): Parameter {
    const [specifier, [declarator]] = this.partsOf(node);
    const { name, type } = this.declared(declarator, this.qualified(node, this.specifier(specifier)));
    const span = spanOf(this.tokensOf(node));
    const isFunction = type.kind === "functionType" && !type.keyword;
    const decayed = type.kind === "index" ? pointerTo(type.object, span) : isFunction ? pointerTo(type, span) : type;
    return { ...span, name: name?.text, nameStart: name?.start, type: decayed, keywords: [] };
  }
}

function pointerTo(target: Expression, span: Span): Expression {
  if (target.kind === "functionType" && !target.keyword) return { ...target, keyword: "function" };
  return { kind: "pointerType", target, ...span };
}

function unreadBody(span: Span): BlockStatement {
  const unparsed: Declaration = { kind: "unparsed", ...span, identifiers: [] };
  return { kind: "block", ...span, statements: [{ kind: "declaration", ...span, declarations: [unparsed] }] };
}
