import type {
  AggregateDeclaration,
  AttributeKeyword,
  FunctionDeclaration,
  Parameter,
  TemplateParameter,
} from "./declarations.js";
import type { Span } from "./span.js";

/**
 * Expressions and types share one syntax, because only lookup can tell them apart: `a[b]` is an element, a static
 * array type or an associative array type. `string`, `size_t` and `noreturn` are plain names.
 */
export type Expression =
  | NameExpression
  | MemberExpression
  | CallExpression
  | IndexExpression
  | UnaryExpression
  | BinaryExpression
  | AssignExpression
  | ConditionalExpression
  | CastExpression
  | NewExpression
  | AnonymousClassExpression
  | FunctionLiteral
  | IntegerLiteral
  | FloatLiteral
  | CharacterLiteral
  | StringLiteral
  | InterpolatedString
  | ArrayLiteral
  | StructInitializer
  | KeywordExpression
  | IntrinsicExpression
  | TraitsExpression
  | IsExpression
  | BasicTypeSyntax
  | QualifiedTypeSyntax
  | PointerTypeSyntax
  | FunctionTypeSyntax
  | OpaqueExpression;

/** `a`, `.a`, `a!b`. */
export interface NameExpression extends Span {
  readonly kind: "name";
  readonly name: string;
  readonly nameStart: number;
  readonly leadingDot?: boolean;
  readonly templateArguments?: readonly Expression[];
}

/** `object.name`, `object.name!b`. */
export interface MemberExpression extends Span {
  readonly kind: "member";
  readonly object: Expression;
  readonly name: string;
  readonly nameStart: number;
  readonly templateArguments?: readonly Expression[];
}

export interface Argument {
  readonly name?: string;
  readonly value: Expression;
}

export interface CallExpression extends Span {
  readonly kind: "call";
  readonly callee: Expression;
  readonly arguments: readonly Argument[];
}

/** An index, or the slice `from .. to`. */
export interface Subscript {
  readonly from: Expression;
  readonly to?: Expression;
}

/** `a[]`, `a[i]`, `a[i .. j, k]`, and the array types written the same way. */
export interface IndexExpression extends Span {
  readonly kind: "index";
  readonly object: Expression;
  readonly subscripts: readonly Subscript[];
}

export interface UnaryExpression extends Span {
  readonly kind: "unary";
  readonly operator: "&" | "*" | "+" | "-" | "!" | "~" | "++" | "--" | "throw" | "delete";
  readonly postfix?: boolean;
  readonly operand: Expression;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "^^" | "&" | "|" | "^" | "<<" | ">>" | ">>>" | "~";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "!is";
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | "in" | "!in" | "&&" | "||" | ",";

export interface BinaryExpression extends Span {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly operatorStart: number;
  readonly left: Expression;
  readonly right: Expression;
}

/** `a = b`, or `a += b` with `operator` set to `+`. */
export interface AssignExpression extends Span {
  readonly kind: "assign";
  readonly operator?: ArithmeticOperator;
  readonly operatorStart: number;
  readonly left: Expression;
  readonly right: Expression;
}

export interface ConditionalExpression extends Span {
  readonly kind: "conditional";
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export type Qualifier = "const" | "immutable" | "shared" | "inout";

/** `cast(T) a`; without `type`, `cast(const) a` or `cast() a`. */
export interface CastExpression extends Span {
  readonly kind: "cast";
  readonly type?: Expression;
  readonly qualifiers: readonly Qualifier[];
  readonly operand: Expression;
}

/** `new T`, `new T(a)`, `new T[n]` (whose `type` is an index), `outer.new T`, `new (place) T`. */
export interface NewExpression extends Span {
  readonly kind: "new";
  readonly type: Expression;
  readonly arguments: readonly Argument[];
  readonly outer?: Expression;
  readonly placement?: Expression;
}

export interface AnonymousClassExpression extends Span {
  readonly kind: "anonymousClass";
  readonly declaration: AggregateDeclaration;
  readonly arguments: readonly Argument[];
}

/** The declaration has the role `literal` and an empty name. In `x => x`, the parameter has a name and no type. */
export interface FunctionLiteral extends Span {
  readonly kind: "functionLiteral";
  readonly keyword?: "function" | "delegate";
  readonly declaration: FunctionDeclaration;
}

/** `text` is as written, with its prefix, underscores and suffix. */
export interface IntegerLiteral extends Span {
  readonly kind: "integer";
  readonly text: string;
}

export interface FloatLiteral extends Span {
  readonly kind: "float";
  readonly text: string;
}

export interface CharacterLiteral extends Span {
  readonly kind: "character";
  readonly codePoint: number;
  readonly type: "char" | "wchar" | "dchar";
}

/** Every string form, with its escapes decoded. */
export interface StringLiteral extends Span {
  readonly kind: "string";
  readonly value: string;
  readonly suffix?: "c" | "w" | "d";
  /** For `x"..."`, how many bytes it spells. */
  readonly hexBytes?: number;
}

export interface InterpolatedString extends Span {
  readonly kind: "interpolated";
  /** The text before each `$(...)` and after the last, alternating with the source between their parentheses. */
  readonly parts: readonly string[];
  readonly expressions: readonly Expression[];
}

/** `[a, b]`, `[k: v]`. */
export interface ArrayLiteral extends Span {
  readonly kind: "array";
  readonly elements: readonly { readonly key?: Expression; readonly value: Expression }[];
}

/** `{ a: 1, 2 }` as an initializer. */
export interface StructInitializer extends Span {
  readonly kind: "structInitializer";
  readonly fields: readonly Argument[];
}

export type ExpressionKeyword =
  | "this"
  | "super"
  | "null"
  | "true"
  | "false"
  | "$"
  | "return"
  | "__FILE__"
  | "__FILE_FULL_PATH__"
  | "__MODULE__"
  | "__LINE__"
  | "__FUNCTION__"
  | "__PRETTY_FUNCTION__"
  | "__DATE__"
  | "__TIME__"
  | "__TIMESTAMP__"
  | "__VENDOR__"
  | "__VERSION__";

/** `return` occurs only as the argument of `typeof`. */
export interface KeywordExpression extends Span {
  readonly kind: "keyword";
  readonly keyword: ExpressionKeyword;
}

/** A keyword with arguments in parentheses. */
export interface IntrinsicExpression extends Span {
  readonly kind: "intrinsic";
  readonly keyword: "typeof" | "typeid" | "assert" | "mixin" | "import" | "__vector" | "__rvalue";
  readonly arguments: readonly Expression[];
}

export interface TraitsExpression extends Span {
  readonly kind: "traits";
  readonly trait: string;
  readonly arguments: readonly Expression[];
}

export type TypeCategory =
  | Qualifier
  | "struct"
  | "union"
  | "class"
  | "interface"
  | "enum"
  | "function"
  | "delegate"
  | "super"
  | "return"
  | "module"
  | "package"
  | "__parameters"
  | "__vector";

/** `is(type name relation pattern, parameters)`, where a keyword `category` may stand for the pattern. */
export interface IsExpression extends Span {
  readonly kind: "is";
  readonly type: Expression;
  readonly name?: string;
  readonly relation?: ":" | "==";
  readonly pattern?: Expression;
  readonly category?: TypeCategory;
  readonly parameters: readonly TemplateParameter[];
}

export const basicTypeNames = [
  "void",
  "bool",
  "byte",
  "ubyte",
  "short",
  "ushort",
  "int",
  "uint",
  "long",
  "ulong",
  "cent",
  "ucent",
  "char",
  "wchar",
  "dchar",
  "float",
  "double",
  "real",
  "ifloat",
  "idouble",
  "ireal",
  "cfloat",
  "cdouble",
  "creal",
] as const;

export type BasicTypeName = (typeof basicTypeNames)[number];

/** Also the initializer in `int x = void`. */
export interface BasicTypeSyntax extends Span {
  readonly kind: "basicType";
  readonly name: BasicTypeName;
}

/** `const(T)`, and `const T[]` where a type stands alone, which qualifies all of `T[]`. */
export interface QualifiedTypeSyntax extends Span {
  readonly kind: "qualifiedType";
  readonly qualifier: Qualifier;
  readonly type: Expression;
}

export interface PointerTypeSyntax extends Span {
  readonly kind: "pointerType";
  readonly target: Expression;
}

/** `R function(P)`, `R delegate(P)`, and with no keyword the `R(P)` of an alias or a C-style parameter. */
export interface FunctionTypeSyntax extends Span {
  readonly kind: "functionType";
  readonly keyword?: "function" | "delegate";
  readonly returnType: Expression;
  readonly parameters: readonly Parameter[];
  readonly variadic?: "untyped" | "typesafe";
  readonly keywords: readonly AttributeKeyword[];
}

/** Text that did not parse, that the embedded index leaves out, or that is C and is not read. */
export interface OpaqueExpression extends Span {
  readonly kind: "opaque";
  readonly reason?: string;
}
