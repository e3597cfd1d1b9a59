import type { Expression, Qualifier } from "./expressions.js";
import type { Deferred, Span } from "./span.js";
import type { BlockStatement, ForeachHeader } from "./statements.js";

export interface ModuleSyntax {
  /** From the `module` declaration, with dots. */
  readonly name?: string;
  readonly declarations: readonly Declaration[];
}

/** Those of a module, an aggregate or a template may have their fields as getters: pass one to `inFull` to spread it. */
export type Declaration =
  | ImportDeclaration
  | VariableDeclaration
  | FunctionDeclaration
  | AggregateDeclaration
  | EnumDeclaration
  | TemplateDeclaration
  | AliasDeclaration
  | AliasAssignment
  | AliasThisDeclaration
  | TemplateMixinDeclaration
  | StringMixinDeclaration
  | AttributeGroup
  | ConditionalDeclaration
  | StaticForeachDeclaration
  | StaticAssertDeclaration
  | ConditionSpecification
  | UnparsedDeclaration;

export type Visibility = "private" | "package" | "protected" | "public" | "export";

export type AttributeKeyword =
  | Qualifier
  | "static"
  | "extern"
  | "abstract"
  | "final"
  | "override"
  | "synchronized"
  | "deprecated"
  | "auto"
  | "scope"
  | "ref"
  | "return"
  | "enum"
  | "alias"
  | "in"
  | "out"
  | "lazy"
  | "pure"
  | "nothrow"
  | "__gshared"
  | "@property"
  | "@disable"
  | "@safe"
  | "@trusted"
  | "@system"
  | "@nogc"
  | "@live";

/** What is written on one declaration, before or after its parameters. A group's attributes are not copied down. */
export interface Attributes {
  readonly keywords: readonly AttributeKeyword[];
  readonly visibility?: Visibility;
  /** The `a.b` of `package(a.b)`. */
  readonly packageName?: string;
  /** `C`, `C++`, `D`, `Windows`, `System` or `Objective-C`. */
  readonly linkage?: string;
  /** The names in `extern(C++, a.b)`, which declare scopes; strings there do not. */
  readonly namespaces?: readonly string[];
  readonly userDefined?: readonly Expression[];
  /** It says `align`, with other than the default. */
  readonly isAligned?: boolean;
  /** It says `__rvalue`: a call of the function is one, although it returns by reference. */
  readonly returnsRvalue?: boolean;
  /** The expressions in `align`, `deprecated`, `pragma` and `extern(C++, ...)`. */
  readonly arguments?: readonly Expression[];
}

interface Attributed extends Span {
  readonly attributes: Attributes;
}

interface Named extends Attributed {
  readonly name: string;
  readonly nameStart: number;
}

/** Present on `f(T)(T a)`, `struct S(T)`, `enum e(T) =` and `alias a(T) =`. */
export interface TemplateHeader {
  readonly parameters: readonly TemplateParameter[];
  readonly constraint?: Expression;
}

export interface TemplateParameter extends Span {
  readonly kind: "type" | "value" | "alias" | "sequence" | "this";
  readonly name: string;
  readonly nameStart: number;
  /** The type of a value parameter or of a typed alias parameter. */
  readonly type?: Expression;
  readonly specialization?: Expression;
  readonly defaultValue?: Expression;
}

export interface ImportBinding extends Span {
  readonly name: string;
  /** The `local` of `import m : local = name`. */
  readonly rename?: string;
}

/** One module: `import a, b;` gives two, each spanning its own part, and `statement` spans the whole. */
export interface ImportDeclaration extends Attributed {
  readonly kind: "import";
  readonly module: string;
  readonly rename?: string;
  readonly bindings?: readonly ImportBinding[];
  readonly statement: Span;
}

/** One name: `int a, b;` gives two. A manifest constant has the keyword `enum`; `const T a` has the keyword `const`. */
export interface VariableDeclaration extends Named {
  readonly kind: "variable";
  readonly template?: TemplateHeader;
  readonly type?: Expression;
  readonly initializer?: Expression;
  /** A bit field that only pads has an empty name. */
  readonly bitWidth?: Expression;
}

/** In a function literal, a lone identifier is the `name`; everywhere else it is the `type`. */
export interface Parameter extends Span {
  readonly name?: string;
  readonly nameStart?: number;
  readonly type?: Expression;
  readonly keywords: readonly AttributeKeyword[];
  readonly userDefined?: readonly Expression[];
  readonly defaultValue?: Expression;
}

/** `in (a)` and `out (r; a)` become blocks that assert. */
export interface Contract {
  readonly resultName?: string;
  readonly body: BlockStatement | Deferred;
}

export type FunctionRole =
  | "function"
  | "literal"
  | "constructor"
  | "postblit"
  | "destructor"
  | "staticConstructor"
  | "staticDestructor"
  | "invariant"
  | "unittest";

/** A constructor is named `this`; the other special roles have an empty name. `nameStart` is at the keyword. */
export interface FunctionDeclaration extends Named {
  readonly kind: "function";
  readonly role: FunctionRole;
  readonly template?: TemplateHeader;
  /** Absent when inferred. In `const T f()`, `const` is one of the function's keywords, not part of this. */
  readonly returnType?: Expression;
  readonly parameters: readonly Parameter[];
  /** `(int a, ...)` is untyped; `(int[] a...)` is typesafe. */
  readonly variadic?: "untyped" | "typesafe";
  readonly contracts?: readonly Contract[];
  /** `=> a` becomes a block that returns. The embedded index gives a block with one `unparsed` declaration. */
  readonly body?: BlockStatement | Deferred;
}

export interface DeclarationBlock extends Span {
  readonly kind: "declarations";
  readonly declarations: readonly Declaration[];
}

/** The name is empty for an anonymous struct, union or class. */
export interface AggregateDeclaration extends Named {
  readonly kind: "aggregate";
  readonly keyword: "struct" | "union" | "class" | "interface";
  readonly template?: TemplateHeader;
  readonly bases: readonly Expression[];
  readonly body?: DeclarationBlock | Deferred;
}

export interface EnumMember extends Span {
  readonly name: string;
  readonly nameStart: number;
  readonly type?: Expression;
  readonly value?: Expression;
  readonly attributes?: Attributes;
}

/** The name is empty for `enum { a, b }`. */
export interface EnumDeclaration extends Named {
  readonly kind: "enum";
  readonly base?: Expression;
  readonly members: readonly EnumMember[];
}

export interface TemplateDeclaration extends Named {
  readonly kind: "template";
  readonly isMixin: boolean;
  readonly template: TemplateHeader;
  readonly body: DeclarationBlock | Deferred;
}

/** `alias a = b` and `alias b a`. Qualifiers before the target are part of the target. */
export interface AliasDeclaration extends Named {
  readonly kind: "alias";
  readonly template?: TemplateHeader;
  readonly target: Expression;
}

/** `a = b;` in a template, which gives an earlier alias a new target. */
export interface AliasAssignment extends Named {
  readonly kind: "aliasAssignment";
  readonly target: Expression;
}

export interface AliasThisDeclaration extends Named {
  readonly kind: "aliasThis";
}

/** `mixin T!(a) name;` The name is empty when none is written. */
export interface TemplateMixinDeclaration extends Named {
  readonly kind: "templateMixin";
  readonly target: Expression;
}

/** `mixin(a, b);` among declarations or statements. */
export interface StringMixinDeclaration extends Attributed {
  readonly kind: "stringMixin";
  readonly arguments: readonly Expression[];
}

/** `private { ... }`, `pragma(...) ...`, or the label `private:`, which holds the rest of its block. */
export interface AttributeGroup extends Attributed {
  readonly kind: "group";
  readonly declarations: readonly Declaration[];
}

export type Condition =
  | (Span & { readonly kind: "version"; readonly identifier: string })
  | (Span & { readonly kind: "debug"; readonly identifier?: string })
  | (Span & { readonly kind: "staticIf"; readonly expression: Expression });

/** `version (a):` and `else:` hold the rest of their block. */
export interface ConditionalDeclaration extends Attributed {
  readonly kind: "conditionalDeclaration";
  readonly condition: Condition;
  readonly whenTrue: readonly Declaration[];
  readonly whenFalse: readonly Declaration[];
}

export interface StaticForeachDeclaration extends Attributed {
  readonly kind: "staticForeachDeclaration";
  readonly header: ForeachHeader;
  readonly declarations: readonly Declaration[];
}

export interface StaticAssertDeclaration extends Span {
  readonly kind: "staticAssert";
  readonly arguments: readonly Expression[];
}

/** `version = a;` and `debug = a;` */
export interface ConditionSpecification extends Span {
  readonly kind: "specification";
  readonly keyword: "version" | "debug";
  readonly identifier: string;
}

/** A declaration or statement that did not parse. It may declare any of the identifiers that it spells. */
export interface UnparsedDeclaration extends Span {
  readonly kind: "unparsed";
  readonly identifiers: readonly string[];
}
