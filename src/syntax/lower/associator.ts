import type { Expression } from "../ast/index.js";
import { maxSyntaxDepth, tooDeep } from "../nesting.js";
import { required, Unreadable } from "./parsed-phrase.js";

/** The offsets include parentheses that the expression itself has lost. */
type Build = (operand: Expression, start: number, end: number) => Expression;

interface Pending {
  readonly precedence: number;
  readonly start: number;
  readonly build: Build;
}

/**
 * Takes the operands and operators of one expression in source order, and groups them by the language's precedence.
 * The grammar's own grouping is ignored, because it is wrong for many operators.
 */
export class Associator {
  private readonly pending: Pending[] = [];
  private current: Expression | undefined;
  private start = 0;
  private end = 0;
  private operators = 0;

  operand(expression: Expression, start = expression.start, end = expression.end): void {
    this.current = expression;
    this.start = start;
    this.end = end;
  }

  /** Binds tighter than anything, so it applies at once. */
  postfix(end: number, build: Build): void {
    this.count();
    this.end = end;
    this.current = build(required(this.current), this.start, end);
  }

  prefix(precedence: number, start: number, build: Build): void {
    this.count();
    this.pending.push({ precedence, start, build });
    this.current = undefined;
  }

  infix(
    precedence: number,
    associativity: "left" | "right",
    build: (left: Expression, right: Expression, start: number, end: number) => Expression,
  ): void {
    this.reduce(associativity === "left" ? precedence : precedence + 1);
    const left = required(this.current);
    this.prefix(precedence, this.start, (right, start, end) => build(left, right, start, end));
  }

  /** Applies the waiting operators of at least this precedence, and says whether there were any. */
  reduce(precedence: number): boolean {
    const { pending } = this;
    const count = pending.length;
    for (let top = pending.at(-1); top && top.precedence >= precedence; top = pending.at(-1)) {
      pending.pop();
      this.start = top.start;
      this.current = top.build(required(this.current), top.start, this.end);
    }
    return pending.length < count;
  }

  /** The last operand, for an operator that holds on to it. */
  take(): { readonly expression: Expression; readonly start: number } {
    return { expression: required(this.current), start: this.start };
  }

  finish(): Expression {
    this.reduce(0);
    return required(this.current);
  }

  private count(): void {
    if (++this.operators > maxSyntaxDepth) throw new Unreadable(tooDeep);
  }
}
