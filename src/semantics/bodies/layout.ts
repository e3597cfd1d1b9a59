import type {
  ConditionalStatement,
  Declaration,
  Expression,
  ForeachHeader,
  ForeachStatement,
  Span,
  Statement,
  StringMixinDeclaration,
  TryStatement,
  VariableDeclaration,
  WithStatement,
} from "../../syntax/ast/index.js";
import { parseStatementMixin } from "../../syntax/mixins.js";
import { conditionHolds } from "../compile-time/conditions.js";
import { mixinText, scopeOfMixin } from "../compile-time/string-mixins.js";
import { genericIteration, unroll } from "../compile-time/unrolling.js";
import { returnOf } from "../declarations/functions.js";
import { asTypes, localSymbol } from "../declarations/variables.js";
import type { Subject } from "../engine/memo.js";
import { lazy, query } from "../engine/query.js";
import { evaluate } from "../expressions/evaluate.js";
import type { MemberTable } from "../lookup/member-table.js";
import { hopAt } from "../lookup/table-lookup.js";
import { contextIn } from "../model/context.js";
import { Flag, flagsOf } from "../model/flags.js";
import { typeMeaning } from "../model/meanings.js";
import { asUnknown, circular, type Unknown, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { FunctionSymbol, VariableSymbol } from "../model/symbols.js";
import { carryDeclarations, declareLocal, innerBlock, nameOfHead, statementsOf } from "./locals.js";
import { loopScope } from "./loop-scope.js";
import { parameterScope } from "./parameter-scope.js";

type Task =
  | { readonly kind: "effect" | "condition" | "expression" | "constant" | "assertion"; readonly what: Expression }
  | { readonly kind: "return"; readonly what: Expression | undefined }
  | { readonly kind: "variable"; readonly what: VariableSymbol }
  | { readonly kind: "declarations"; readonly what: MemberTable }
  | { readonly kind: "iteration"; readonly what: ForeachHeader }
  /** A nested block, laid out when it is needed. */
  | { readonly kind: "block"; readonly what: Statement }
  /** Code that we could not see, which may do anything. */
  | { readonly kind: "gap"; readonly what: Unknown };

interface Setting extends Subject {
  readonly scope: Scope;
  readonly span: Span;
  /** It is under a condition that we cannot evaluate. */
  readonly doubt: Unknown | undefined;
}

/** One part of a body that must compile, with the scope that it is in. */
export type Obligation = Task & Setting;

/** Gives each part of a body its scope. Only what decides the scopes is evaluated: conditions, mixins, sequences. */
class Layout {
  readonly obligations: Obligation[] = [];

  constructor(private doubt?: Unknown) {}

  private add(task: Task, span: Span, scope: Scope): void {
    this.obligations.push(Object.assign(task, { span, scope, doubt: this.doubt, answers: undefined }));
  }

  private addExpressions(
    kind: "effect" | "expression" | "constant",
    expressions: readonly (Expression | undefined)[],
    scope: Scope,
  ): void {
    for (const expression of expressions) if (expression) this.add({ kind, what: expression }, expression, scope);
  }

  private underDoubt(doubt: Unknown, layOut: () => Scope): Scope {
    const outer = this.doubt;
    this.doubt ??= doubt;
    const end = layOut();
    this.doubt = outer;
    return end;
  }

  sequence(statements: readonly Statement[], start: Scope): Scope {
    return statements.reduce((scope, statement) => this.statement(statement, scope), start);
  }

  block(body: Statement | undefined, scope: Scope): void {
    if (body) this.add({ kind: "block", what: body }, body, scope);
  }

  private mixin(mixin: StringMixinDeclaration, scope: Scope): Scope {
    this.addExpressions("constant", mixin.arguments, scope);
    const text = mixinText(mixin.arguments, contextIn(scope));
    if (typeof text === "string") {
      const inside = scopeOfMixin(scope, mixin, text);
      return carryDeclarations(inside, this.sequence(parseStatementMixin(text), inside), scope, undefined);
    }
    const after = scope.nest("local");
    after.open = asUnknown(text);
    this.add({ kind: "gap", what: after.open }, mixin, scope);
    return after;
  }

  private declaration(declaration: Declaration, before: Scope): Scope {
    if (declaration.kind === "stringMixin") return this.mixin(declaration, before);
    if (declaration.kind === "staticAssert") {
      const [expression] = declaration.arguments;
      if (expression) this.add({ kind: "assertion", what: expression }, expression, before);
      return before;
    }
    if (declaration.kind === "unparsed")
      this.add({ kind: "gap", what: unknown("a statement is not available") }, declaration, before);
    const { scope, variable } = declareLocal(declaration, before);
    if (variable) this.add({ kind: "variable", what: variable }, declaration, before);
    else if (scope.table) this.add({ kind: "declarations", what: scope.table }, declaration, scope);
    return scope;
  }

  private head(
    head: Expression | VariableDeclaration | undefined,
    kind: "condition" | "expression",
    scope: Scope,
  ): Scope {
    if (head?.kind === "variable") {
      const inner = this.declaration(head, innerBlock(scope));
      if (kind === "condition") this.add({ kind, what: nameOfHead(head) }, head, inner);
      return inner;
    }
    if (head) this.add({ kind, what: head }, head, scope);
    return scope;
  }

  private conditional({ condition, whenTrue, whenFalse }: ConditionalStatement, outer: Scope): Scope {
    const scope = outer.nest("local");
    if (condition.kind === "staticIf") this.addExpressions("constant", [condition.expression], scope);
    const holds = conditionHolds(condition, contextIn(scope, { patterns: scope }));
    if (typeof holds === "boolean") return this.sequence(holds ? whenTrue : whenFalse, scope);
    return [whenTrue, whenFalse].reduce((after, branch) => {
      const end = this.underDoubt(holds, () => this.sequence(branch, scope));
      return carryDeclarations(scope, end, after, holds);
    }, scope);
  }

  private foreach({ header, isStatic, body, start }: ForeachStatement, scope: Scope): Scope {
    const iterations = unroll(header, scope, isStatic);
    const span = { start, end: (header.upTo ?? header.source).end };
    if (!iterations) {
      this.add({ kind: "iteration", what: header }, span, scope);
      this.block(body, loopScope(header, scope));
      return scope;
    }
    this.addExpressions(isStatic ? "constant" : "expression", [header.source, header.upTo], scope);
    const doubt = "kind" in iterations ? iterations : undefined;
    return ("kind" in iterations ? [genericIteration(header, scope, iterations)] : iterations).reduce(
      (after, inner) => {
        const layOut = (): Scope => {
          if (isStatic) return this.sequence(statementsOf(body), innerBlock(inner));
          this.block(body, inner);
          return after;
        };
        const end = doubt ? this.underDoubt(doubt, layOut) : layOut();
        return isStatic ? carryDeclarations(inner, end, after, doubt) : after;
      },
      scope,
    );
  }

  private with({ subject, body }: WithStatement, outer: Scope): void {
    const declared = this.head(subject, "expression", outer);
    const scope = declared.nest("with");

    scope.subject = {
      meaning: lazy(() => evaluate(nameOfHead(subject), contextIn(declared))),
      hop: hopAt("with", outer, subject),
    };
    this.block(body, scope);
  }

  private try({ body, catches, finallyBody }: TryStatement, scope: Scope): void {
    this.block(body, scope);
    for (const { parameter, body: handler } of catches) {
      const { name, nameStart, start, type, keywords } = parameter;
      const inner = innerBlock(scope);
      this.addExpressions("expression", [type], scope);
      if (name && type)
        inner.declare(
          localSymbol({ name, offset: nameStart ?? start, flags: flagsOf(keywords) }, "variable", scope, () =>
            asTypes(type, scope),
          ),
        );
      this.block(handler, inner);
    }
    this.block(finallyBody, scope);
  }

  private statement(statement: Statement, scope: Scope): Scope {
    switch (statement.kind) {
      case "declaration":
        return statement.declarations.reduce((inner, each) => this.declaration(each, inner), scope);
      case "conditionalStatement":
        return this.conditional(statement, scope);
      case "foreach":
        return this.foreach(statement, scope);
      case "labeled":
        return statement.statement ? this.sequence(statementsOf(statement.statement), scope) : scope;
      case "block":
        this.block(statement, scope);
        break;
      case "expression":
        this.addExpressions("effect", [statement.expression], scope);
        break;
      case "return":
        this.add({ kind: "return", what: statement.value }, statement, scope);
        break;
      case "if":
        this.block(statement.whenTrue, this.head(statement.condition, "condition", scope));
        this.block(statement.whenFalse, scope);
        break;
      case "loop": {
        const { initializer, condition, step, body } = statement;
        const inner = this.head(
          condition,
          "condition",
          initializer ? this.sequence(statementsOf(initializer), innerBlock(scope)) : scope,
        );
        this.addExpressions("effect", [step], inner);
        this.block(body, inner);
        break;
      }
      case "switch":
        this.block(statement.body, this.head(statement.subject, "expression", scope));
        break;
      case "case":
        this.addExpressions("expression", statement.values, scope);
        this.block(
          { kind: "block", start: statement.start, end: statement.end, statements: statement.statements },
          scope,
        );
        break;
      case "jump":
        this.addExpressions("expression", [statement.value], scope);
        break;
      case "with":
        this.with(statement, scope);
        break;
      case "guarded":
        this.addExpressions("expression", [statement.lock], scope);
        this.block(statement.body, scope);
        break;
      case "try":
        this.try(statement, scope);
        break;
    }
    return scope;
  }
}

function layOut(symbol: FunctionSymbol): readonly Obligation[] {
  const {
    declaration,
    scope: { file },
  } = symbol;
  symbol.scope.module.program.readBody(symbol);
  const layout = new Layout();
  const scope = parameterScope(symbol);
  if (declaration.body) layout.block(file.block(declaration.body), scope);
  for (const { resultName: name, body } of declaration.contracts ?? []) {
    const inner = innerBlock(scope);
    if (name)
      inner.declare(
        localSymbol({ name, offset: body.start, flags: Flag.const }, "variable", scope, () =>
          typeMeaning(returnOf(symbol).type),
        ),
      );
    layout.block(file.block(body), inner);
  }
  return layout.obligations.slice();
}

const blockLayout = query(
  ({ what, scope, doubt }: Obligation & { readonly kind: "block" }): readonly Obligation[] | Unknown => {
    const layout = new Layout(doubt);
    layout.sequence(statementsOf(what), innerBlock(scope));
    return layout.obligations.slice();
  },
  { onCycle: () => circular, keeps: true },
);

const outermost = query(layOut, { keeps: true });

/** A body's obligations in order. A nested block's count if `enters` says so; one that is being laid out is a gap. */
export function* obligationsOf(
  symbol: FunctionSymbol,
  enters: (block: Obligation) => boolean = () => true,
): Generator<Obligation> {
  const pending = outermost(symbol).toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind !== "block") yield next;
    else if (enters(next)) {
      const inner = blockLayout(next);
      if ("kind" in inner) yield { ...next, kind: "gap", what: inner, answers: undefined };
      else for (const obligation of inner.toReversed()) pending.push(obligation);
    }
  }
}
