import type {
  CaseStatement,
  Declaration,
  Expression,
  ForeachHeader,
  ForeachStatement,
  LoopStatement,
  ReturnStatement,
  Statement,
  StringMixinDeclaration,
  SwitchStatement,
  VariableDeclaration,
} from "../../syntax/ast/index.js";
import { parseStatementMixin } from "../../syntax/mixins.js";
import { declareLocal, innerBlock, nameOfHead, statementsOf } from "../bodies/locals.js";
import { conditionHolds, expressionHolds } from "../compile-time/conditions.js";
import { constantOf, convertConstant, sameConstant } from "../compile-time/constants.js";
import { initialConstant } from "../compile-time/initial-values.js";
import { mixinText, scopeOfMixin } from "../compile-time/string-mixins.js";
import { unroll } from "../compile-time/unrolling.js";
import { commonType } from "../conversions/common-type.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { returnOf } from "../declarations/functions.js";
import { evaluateType, evaluateValue } from "../expressions/evaluate.js";
import { evaluateInitializer } from "../expressions/initializers.js";
import { evaluationLimits } from "../limits.js";
import { Flag, flagsOf, qualifierFlags } from "../model/flags.js";
import type { Constant, Value } from "../model/meanings.js";
import { sizeValue } from "../model/meanings.js";
import { asUnknown } from "../model/problems.js";
import { Scope } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { isBasic, qualified, unqualified, voidType } from "../model/types.js";
import { abandon, sure, sureInteger, sureTruth, sureType, sureValue } from "./abandon.js";
import { storeElement } from "./array-stores.js";
import { cell, copyInto, countedValues, elementsOf, withVariable } from "./cells.js";

type Exit =
  | { readonly kind: "break" | "continue"; readonly label?: string | undefined }
  | { readonly kind: "return"; readonly constant: Constant };

/** Runs the statements of one call, on integers, strings, arrays and plain structs. */
export class Run {
  private executed = 0;
  private readonly labels = new Map<Statement, string>();

  constructor(private readonly symbol: FunctionSymbol) {}

  private count(): void {
    if (++this.executed > evaluationLimits.executedStatements) abandon();
  }

  private value(expression: Expression, scope: Scope): Value {
    return sureValue(evaluateValue(expression, { scope, execute: true, speculative: true }));
  }

  private constant(expression: Expression, scope: Scope): Constant {
    return sure(constantOf(this.value(expression, scope)));
  }

  private holds(condition: Expression | VariableDeclaration, scope: Scope): boolean {
    return sureTruth(expressionHolds(nameOfHead(condition), { scope, speculative: true }));
  }

  private declare(declaration: Declaration, scope: Scope): Scope {
    if (declaration.kind === "unparsed") abandon();
    if (declaration.kind !== "variable" || flagsOf(declaration.attributes.keywords) & (Flag.enum | Flag.static)) {
      return declareLocal(declaration, scope).scope;
    }
    const { name, type: written, initializer } = declaration;
    const declared = written && sureType(evaluateType(written, { scope }));
    const isGiven = initializer && initializer.kind !== "basicType";
    const given = isGiven
      ? sureValue(evaluateInitializer(initializer, declared ?? voidType, { scope, execute: true, speculative: true }))
      : undefined;
    const type = declared ?? sureValue(given).type;
    if (!given) return withVariable(scope, name, cell(type, sure(initialConstant(type)), { ownsElements: true }));
    if (fits(valueFit(given, type)) === false) abandon();
    return withVariable(
      scope,
      name,
      copyInto(qualified(type, flagsOf(declaration.attributes.keywords) & qualifierFlags), given),
    );
  }

  /** Returns the scope after the statements, or how they were left. */
  sequence(statements: readonly Statement[], start: Scope): Scope | Exit {
    let scope = start;
    for (const statement of statements) {
      this.count();
      const next = this.step(statement, scope);
      if (!(next instanceof Scope)) return next;
      scope = next;
    }
    return scope;
  }

  private block(body: Statement | undefined, scope: Scope): Exit | undefined {
    const end = body && this.sequence(statementsOf(body), innerBlock(scope));
    return end instanceof Scope ? undefined : end;
  }

  private mixin(mixin: StringMixinDeclaration, scope: Scope): Scope | Exit {
    const text = mixinText(mixin.arguments, { scope });
    if (typeof text !== "string") return abandon(asUnknown(text));
    return this.sequence(parseStatementMixin(text), scopeOfMixin(scope, mixin, text));
  }

  private iterate(scopes: Iterable<Scope>, loop: LoopStatement | ForeachStatement): Exit | undefined {
    // A `static foreach` is no loop to `break` and `continue`.
    const isStatic = loop.kind === "foreach" && loop.isStatic;
    for (const scope of scopes) {
      this.count();
      const exit = this.block(loop.body, scope);
      if (!exit) continue;
      if (exit.kind === "return" || (exit.label ? exit.label !== this.labels.get(loop) : isStatic)) return exit;
      if (exit.kind === "break") break;
    }
    return undefined;
  }

  private *loopScopes({ keyword, initializer, condition, step }: LoopStatement, outer: Scope): Generator<Scope> {
    const scope = initializer ? this.sequence(statementsOf(initializer), outer) : outer;
    if (!(scope instanceof Scope) || condition?.kind === "variable") return abandon();
    for (let isFirst = keyword === "do"; isFirst || !condition || this.holds(condition, scope); isFirst = false) {
      yield scope;
      if (step) this.constant(step, scope);
    }
  }

  private items({ source, upTo }: ForeachHeader, scope: Scope): readonly Value[] {
    const first = this.value(source, scope);
    if (!upTo) return elementsOf(first, scope);
    const last = this.value(upTo, scope);
    return countedValues(sureInteger(first), sureInteger(last), unqualified(sureType(commonType(first, last))));
  }

  private *foreachScopes({ header, isStatic }: ForeachStatement, scope: Scope): Generator<Scope> {
    const unrolled = unroll(header, scope, isStatic);
    if (unrolled) return yield* "kind" in unrolled ? abandon(unrolled) : unrolled;
    const { variables, reverse } = header;
    const items = [...this.items(header, scope).entries()];
    for (const [position, item] of reverse ? items.reverse() : items) {
      yield variables.reduce((inner, { name = "", type: written, keywords }, at) => {
        const given = at === variables.length - 1 ? item : sizeValue(position);
        const type = written ? sureType(evaluateType(written, { scope })) : given.type;
        const store = (next: Constant): void => storeElement(this.value(header.source, scope), position, next);
        const isReference = keywords.includes("ref") && given === item;
        return withVariable(
          inner,
          name,
          isReference ? cell(type, sure(constantOf(given)), { store }) : copyInto(type, given),
        );
      }, scope);
    }
  }

  private takes({ values, isRange }: CaseStatement, given: Constant, scope: Scope): boolean {
    const constants = values.map((value) => this.constant(value, scope));
    if (!isRange) return constants.some((constant) => sameConstant(constant, given));
    const [first, last] = constants;
    if (typeof first !== "bigint" || typeof last !== "bigint" || typeof given !== "bigint") return abandon();
    return first <= given && given <= last;
  }

  private choose({ subject, body }: SwitchStatement, scope: Scope): Exit | undefined {
    const given = subject.kind === "variable" ? abandon() : this.constant(subject, scope);
    const cases = statementsOf(body).map((each) => (each.kind === "case" ? each : abandon()));
    const taken =
      cases.find((each) => this.takes(each, given, scope)) ?? cases.find(({ values }) => !values.length) ?? abandon();
    const end = this.sequence(
      cases.slice(cases.indexOf(taken)).flatMap(({ statements }) => statements),
      innerBlock(scope),
    );
    return end instanceof Scope || (end.kind === "break" && !end.label) ? undefined : end;
  }

  private return({ value }: ReturnStatement, scope: Scope): Exit {
    if (!value) return { kind: "return", constant: null };
    const result = this.value(value, scope);
    // The static type of a literal that reads running variables is not worth inferring again.
    const type = this.symbol.declaration.returnType ? sureType(returnOf(this.symbol).type) : result.type;
    return {
      kind: "return",
      constant: isBasic(type, "void") ? sure(constantOf(result)) : sure(convertConstant(result, type)),
    };
  }

  private step(statement: Statement, scope: Scope): Scope | Exit {
    switch (statement.kind) {
      case "block":
        return this.block(statement, scope) ?? scope;
      case "declaration": {
        const [first] = statement.declarations;
        if (first?.kind === "stringMixin") return this.mixin(first, scope);
        return statement.declarations.reduce((inner, each) => this.declare(each, inner), scope);
      }
      case "expression":
        this.constant(statement.expression, scope);
        return scope;
      case "return":
        return this.return(statement, scope);
      case "if": {
        const { condition, whenTrue, whenFalse } = statement;
        const inner = condition.kind === "variable" ? this.declare(condition, scope) : scope;
        return (this.holds(condition, inner) ? this.block(whenTrue, inner) : this.block(whenFalse, scope)) ?? scope;
      }
      case "conditionalStatement": {
        const patterns = scope.nest("local");
        const holds = sureTruth(conditionHolds(statement.condition, { scope: patterns, patterns }));
        return this.sequence(holds ? statement.whenTrue : statement.whenFalse, patterns);
      }
      case "loop":
        return this.iterate(this.loopScopes(statement, scope), statement) ?? scope;
      case "foreach":
        return this.iterate(this.foreachScopes(statement, scope), statement) ?? scope;
      case "switch":
        return this.choose(statement, scope) ?? scope;
      case "labeled":
        if (!statement.statement) return scope;
        this.labels.set(statement.statement, statement.label);
        return this.step(statement.statement, scope);
      case "try":
        // Whatever would throw ends the run, so no handler is ever reached.
        return statement.finallyBody ? abandon() : (this.block(statement.body, scope) ?? scope);
      case "jump":
        return statement.keyword === "goto" ? abandon() : { kind: statement.keyword, label: statement.label };
      default:
        return abandon();
    }
  }
}
