import type { Condition, Declaration, Parameter, VariableDeclaration } from "./declarations.js";
import type { Expression } from "./expressions.js";
import type { Span } from "./span.js";

/** Inside a function, conditions and `static foreach` always take their statement forms. */
export type Statement =
  | BlockStatement
  | DeclarationStatement
  | ExpressionStatement
  | ReturnStatement
  | IfStatement
  | LoopStatement
  | ForeachStatement
  | SwitchStatement
  | CaseStatement
  | JumpStatement
  | LabeledStatement
  | WithStatement
  | GuardedStatement
  | TryStatement
  | ConditionalStatement
  | AsmStatement;

export interface BlockStatement extends Span {
  readonly kind: "block";
  readonly statements: readonly Statement[];
}

export interface DeclarationStatement extends Span {
  readonly kind: "declaration";
  readonly declarations: readonly Declaration[];
}

export interface ExpressionStatement extends Span {
  readonly kind: "expression";
  readonly expression: Expression;
}

export interface ReturnStatement extends Span {
  readonly kind: "return";
  readonly value?: Expression;
}

export interface IfStatement extends Span {
  readonly kind: "if";
  readonly condition: Expression | VariableDeclaration;
  readonly whenTrue: Statement;
  readonly whenFalse?: Statement;
}

export interface LoopStatement extends Span {
  readonly kind: "loop";
  readonly keyword: "while" | "do" | "for";
  readonly initializer?: Statement;
  readonly condition?: Expression | VariableDeclaration;
  readonly step?: Expression;
  readonly body: Statement;
}

/** `(variables; source)` or `(variable; source .. upTo)`. Every variable has a name. */
export interface ForeachHeader {
  readonly reverse: boolean;
  readonly variables: readonly Parameter[];
  readonly source: Expression;
  readonly upTo?: Expression;
}

export interface ForeachStatement extends Span {
  readonly kind: "foreach";
  readonly isStatic: boolean;
  readonly header: ForeachHeader;
  readonly body: Statement;
}

export interface SwitchStatement extends Span {
  readonly kind: "switch";
  readonly subject: Expression | VariableDeclaration;
  readonly body: Statement;
}

/** `default` has no values. */
export interface CaseStatement extends Span {
  readonly kind: "case";
  /** The values are the two ends of `case a: .. case b:`. */
  readonly isRange?: boolean;
  readonly values: readonly Expression[];
  readonly statements: readonly Statement[];
}

/** `value` is that of `goto case value`, and the label of `goto default` is that word. */
export interface JumpStatement extends Span {
  readonly kind: "jump";
  readonly keyword: "break" | "continue" | "goto";
  readonly label?: string;
  readonly value?: Expression;
}

/** A label, or with an empty label a `pragma`. Neither opens a scope. */
export interface LabeledStatement extends Span {
  readonly kind: "labeled";
  readonly label: string;
  readonly statement?: Statement;
  /** The expressions in a `pragma`. */
  readonly arguments?: readonly Expression[];
}

export interface WithStatement extends Span {
  readonly kind: "with";
  readonly subject: Expression | VariableDeclaration;
  readonly body: Statement;
}

/** `scope (exit)` and its kin, and `synchronized`. */
export interface GuardedStatement extends Span {
  readonly kind: "guarded";
  readonly lock?: Expression;
  readonly body: Statement;
}

export interface TryStatement extends Span {
  readonly kind: "try";
  readonly body: Statement;
  readonly catches: readonly { readonly parameter: Parameter; readonly body: Statement }[];
  readonly finallyBody?: Statement;
}

/** The branches open no scope, so their braces are gone. */
export interface ConditionalStatement extends Span {
  readonly kind: "conditionalStatement";
  readonly condition: Condition;
  readonly whenTrue: readonly Statement[];
  readonly whenFalse: readonly Statement[];
}

export interface AsmStatement extends Span {
  readonly kind: "asm";
}
