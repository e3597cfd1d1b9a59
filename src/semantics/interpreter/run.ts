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
import { entriesOf } from "../compile-time/maps.js";
import { mixinText, scopeOfMixin } from "../compile-time/string-mixins.js";
import { unroll } from "../compile-time/unrolling.js";
import { commonType } from "../conversions/common-type.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { returnOf } from "../declarations/functions.js";
import { evaluate, evaluateType, evaluateValue } from "../expressions/evaluate.js";
import { evaluateInitializer } from "../expressions/initializers.js";
import { evaluationLimits } from "../limits.js";
import { contextIn } from "../model/context.js";
import { Flag, flagsOf, qualifierFlags } from "../model/flags.js";
import type { Constant, Value } from "../model/meanings.js";
import { rvalue, sizeValue } from "../model/meanings.js";
import { asUnknown } from "../model/problems.js";
import { Scope } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { isBasic, qualified, unqualified, voidType } from "../model/types.js";
import { objectOf } from "../operations/ways.js";
import { abandon, sure, sureInteger, sureTruth, sureType, sureValue } from "./abandon.js";
import { storeElement } from "./array-stores.js";
import { cell, copyInto, countedValues, elementsOf, runningWith, withVariable } from "./cells.js";
import { casesOf } from "./switch-cases.js";

type Exit =
  | { readonly kind: "break" | "continue"; readonly label?: string | undefined }
  | { readonly kind: "goto"; readonly label: string; readonly value: Constant | undefined }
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
    return sureValue(evaluateValue(expression, contextIn(scope, { execute: true, speculative: true })));
  }

  private constant(expression: Expression, scope: Scope): Constant {
    return sure(constantOf(this.value(expression, scope)));
  }

  private holds(condition: Expression | VariableDeclaration, scope: Scope): boolean {
    return sureTruth(expressionHolds(nameOfHead(condition), contextIn(scope, { speculative: true })));
  }

  private declare(declaration: Declaration, scope: Scope): Scope {
    if (declaration.kind === "unparsed") abandon();
    if (declaration.kind !== "variable" || flagsOf(declaration.attributes.keywords) & (Flag.enum | Flag.static)) {
      return declareLocal(declaration, scope).scope;
    }
    const { name, type: written, initializer } = declaration;
    const declared = written && sureType(evaluateType(written, contextIn(scope)));
    const isGiven = initializer && initializer.kind !== "basicType";
    const given = isGiven
      ? sureValue(
          evaluateInitializer(
            initializer,
            declared ?? voidType,
            contextIn(scope, { execute: true, speculative: true }),
          ),
        )
      : undefined;
    const type = declared ?? sureValue(given).type;
    if (!given) return withVariable(scope, name, cell(type, sure(initialConstant(type)), { ownsElements: true }));
    // The code compiles, so an array that seems not to fit is the result of a function that is inferred to be pure.
    if (!(type.kind === "array" && given.type.kind === "array") && fits(valueFit(given, type)) === false) abandon();
    return withVariable(
      scope,
      name,
      copyInto(qualified(type, flagsOf(declaration.attributes.keywords) & qualifierFlags), given),
    );
  }

  /** Returns the scope after the statements, or how they were left. */
  sequence(statements: readonly Statement[], start: Scope): Scope | Exit {
    const scopes = [start];
    let scope = start;
    for (let at = 0; at < statements.length; at++) {
      this.count();
      scopes[at] = scope;
      const next = this.step(statements[at] ?? abandon(), scope);
      if (next instanceof Scope) scope = next;
      else {
        const target =
          next.kind === "goto" ? statements.findIndex((it) => it.kind === "labeled" && it.label === next.label) : -1;
        if (target < 0) return next;
        scope = scopes[target] ?? scope;
        at = target - 1;
      }
    }
    return scope;
  }

  private block(body: Statement | undefined, scope: Scope): Exit | undefined {
    const end = body && this.sequence(statementsOf(body), innerBlock(scope));
    return end instanceof Scope ? undefined : end;
  }

  private mixin(mixin: StringMixinDeclaration, scope: Scope): Scope | Exit {
    const text = mixinText(mixin.arguments, contextIn(scope));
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
      if (
        exit.kind === "return" ||
        exit.kind === "goto" ||
        (exit.label ? exit.label !== this.labels.get(loop) : isStatic)
      )
        return exit;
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

  /** Each with its index or key. */
  private items({ source, upTo }: ForeachHeader, scope: Scope): [Value, Value][] {
    const first = this.value(source, scope);
    const { type } = first;
    if (type.kind === "map") {
      const entries = entriesOf(constantOf(first));
      return "kind" in entries
        ? abandon(entries)
        : entries.map(([key, value]) => [rvalue(type.index, key), rvalue(type.element, value)]);
    }
    const last = upTo && this.value(upTo, scope);
    const values = last
      ? countedValues(sureInteger(first), sureInteger(last), unqualified(sureType(commonType(first, last))))
      : elementsOf(first, scope);
    return values.map((value, position) => [sizeValue(position), value]);
  }

  private *foreachScopes({ header, isStatic }: ForeachStatement, scope: Scope): Generator<Scope> {
    const unrolled = unroll(header, scope, isStatic);
    if (unrolled) return yield* "kind" in unrolled ? abandon(unrolled) : unrolled;
    const { variables, reverse } = header;
    // Several variables over a range take its element apart.
    if (variables.length > 1 && objectOf(evaluate(header.source, contextIn(scope, { speculative: true })))) abandon();
    const items = this.items(header, scope);
    for (const [index, item] of reverse ? items.reverse() : items) {
      yield variables.reduce((inner, { name = "", type: written, keywords }, at) => {
        const given = at === variables.length - 1 ? item : index;
        const type = written ? sureType(evaluateType(written, contextIn(scope))) : given.type;
        const store = (next: Constant): void =>
          storeElement(this.value(header.source, scope), sureInteger(index), next);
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

  private choose(statement: SwitchStatement, scope: Scope): Exit | undefined {
    const { subject, body } = statement;
    const given = subject.kind === "variable" ? abandon() : this.constant(subject, scope);
    const cases = casesOf(statementsOf(body), scope);
    const fallback = cases.findIndex(({ label }) => label?.values.length === 0);
    const find = (value: Constant): number => {
      const at = cases.findIndex(({ label, scope: inner }) => label && this.takes(label, value, inner));
      return at < 0 ? fallback : at;
    };
    for (let at = find(given); at < cases.length; at++) {
      this.count();
      const { statements, scope: inner, isInLoop } = cases[at] ?? abandon();
      const end = this.sequence(statements, innerBlock(inner));
      if (end instanceof Scope) continue;
      if (end.kind === "break" && !end.label) return isInLoop ? abandon() : undefined;
      if (end.kind === "break" && end.label === this.labels.get(statement)) return undefined;
      if (end.kind !== "goto" || (end.label !== "case" && end.label !== "default")) return end;
      if (end.label === "default") at = fallback - 1;
      else if (end.value !== undefined) at = find(end.value) - 1;
      else while (at + 1 < cases.length && !cases[at + 1]?.label) at++;
    }
    return undefined;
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
        const holds = sureTruth(conditionHolds(statement.condition, contextIn(patterns, { patterns })));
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
      case "with":
        return this.block(statement.body, runningWith(statement, scope)) ?? scope;
      case "jump": {
        const { keyword, label, value } = statement;
        if (keyword !== "goto") return { kind: keyword, label };
        return { kind: keyword, label: label ?? "case", value: value && this.constant(value, scope) };
      }
      default:
        return abandon();
    }
  }
}
