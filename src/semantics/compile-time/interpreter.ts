import type {
  Declaration,
  Expression,
  ForeachStatement,
  LoopStatement,
  Statement,
  StringMixinDeclaration,
  SwitchStatement,
  VariableDeclaration,
} from "../../syntax/ast/index.js";
import { parseStatementMixin } from "../../syntax/mixins.js";
import { declareLocal, innerBlock, statementsOf } from "../bodies/locals.js";
import { parametersOf, returnOf } from "../declarations/functions.js";
import { needsThis } from "../declarations/variables.js";
import { evaluateType, evaluateValue } from "../expressions/evaluate.js";
import { evaluationLimits } from "../limits.js";
import { Flag, noAttributes, passingFlags } from "../model/flags.js";
import {
  type Constant,
  isUnknownConstant,
  type Meaning,
  type Operand,
  sequence,
  type Value,
} from "../model/meanings.js";
import { isProblem, type Problem, type Truth, type Unknown, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { type FunctionSymbol, symbolBase } from "../model/symbols.js";
import { isArrayLike, sizeType, type Type, unqualified } from "../model/types.js";
import { type Call, placeArguments } from "../overloads/arguments.js";
import { conditionHolds, expressionHolds } from "./conditions.js";
import { constantOf, convertConstant, elementsOfConstant, integerOf, sameConstant } from "./constants.js";
import { initialConstant } from "./initial-values.js";
import { mixinText, scopeOfMixin } from "./string-mixins.js";
import { unroll } from "./unrolling.js";

/** Ends a run at anything whose effect is not modelled. It is no `Error`, whose stack trace would be costly. */
class Abandoned {
  constructor(readonly reason: Unknown) {}
}

const notRun = unknown("a function could not be run at compile time");

function abandon(): never {
  throw new Abandoned(notRun);
}

function sure(constant: Constant | Unknown): Constant {
  return isUnknownConstant(constant) ? abandon() : constant;
}

function decided(truth: Truth): boolean {
  return typeof truth === "boolean" ? truth : abandon();
}

function sureValue(operand: Operand | undefined): Value {
  return operand?.kind === "value" ? operand : abandon();
}

function typeOf(type: Type | Problem): Type {
  return isProblem(type) ? abandon() : type;
}

function cell(type: Type, initial: Constant): () => Value {
  let constant = initial;
  const store = (next: Constant): void => {
    constant = next;
  };
  return () => ({ kind: "value", type, lvalue: true, constant, store });
}

function withVariable(scope: Scope, name: string, meaning: () => Meaning): Scope {
  const base = symbolBase(name, scope, 0, noAttributes, undefined);
  return scope.nest("local").declare({ ...base, kind: "variable", role: "variable", declaration: undefined, meaning });
}

type Exit = { readonly kind: "break" | "continue" } | { readonly kind: "return"; readonly constant: Constant };

/** Runs the statements of one call, on integers, strings, arrays and plain structs. */
class Run {
  private executed = 0;

  constructor(private readonly symbol: FunctionSymbol) {}

  private value(expression: Expression, scope: Scope): Value {
    return sureValue(evaluateValue(expression, { scope, execute: true, speculative: true }));
  }

  private holds(condition: Expression | VariableDeclaration, scope: Scope): boolean {
    return condition.kind === "variable"
      ? abandon()
      : decided(expressionHolds(condition, { scope, speculative: true }));
  }

  private declare(declaration: Declaration, scope: Scope): Scope {
    if (
      declaration.kind !== "variable" ||
      declaration.attributes.keywords.some((word) => word === "enum" || word === "static")
    ) {
      return declaration.kind === "unparsed" ? abandon() : declareLocal(declaration, scope).scope;
    }
    const { name, type: written, initializer } = declaration;
    const given = initializer && this.value(initializer, scope);
    const type = written ? typeOf(evaluateType(written, { scope })) : sureValue(given).type;
    return withVariable(scope, name, cell(type, sure(given ? convertConstant(given, type) : initialConstant(type))));
  }

  /** Returns the scope after the statements, or how they were left. */
  sequence(statements: readonly Statement[], start: Scope): Scope | Exit {
    let scope = start;
    for (const statement of statements) {
      if (++this.executed > evaluationLimits.executedStatements) abandon();
      const next = this.step(statement, scope);
      if (!("nest" in next)) return next;
      scope = next;
    }
    return scope;
  }

  private block(body: Statement, scope: Scope): Exit | undefined {
    const end = this.sequence(statementsOf(body), innerBlock(scope));
    return "nest" in end ? undefined : end;
  }

  private mixin(mixin: StringMixinDeclaration, scope: Scope): Scope | Exit {
    const text = mixinText(mixin.arguments, { scope });
    return typeof text === "string" ? this.sequence(parseStatementMixin(text), scopeOfMixin(scope, mixin)) : abandon();
  }

  private iterate(scopes: Iterable<Scope>, body: Statement): Exit | undefined {
    for (const scope of scopes) {
      if (++this.executed > evaluationLimits.executedStatements) abandon();
      const exit = this.block(body, scope);
      if (exit?.kind === "return") return exit;
      if (exit?.kind === "break") break;
    }
    return undefined;
  }

  private *loopScopes({ keyword, initializer, condition, step }: LoopStatement, outer: Scope): Generator<Scope> {
    const scope = initializer ? this.sequence(statementsOf(initializer), outer) : outer;
    if (!("nest" in scope)) return abandon();
    for (let isFirst = keyword === "do"; isFirst || !condition || this.holds(condition, scope); isFirst = false) {
      yield scope;
      if (step) sure(constantOf(this.value(step, scope)));
    }
  }

  private foreachScopes({ header, isStatic }: ForeachStatement, scope: Scope): readonly Scope[] {
    const unrolled = unroll(header, scope, isStatic);
    if (unrolled) return "kind" in unrolled ? abandon() : unrolled;
    const { variables, upTo, reverse } = header;
    const source = this.value(header.source, scope);
    const last = upTo && this.value(upTo, scope);
    const [from, to] = last ? [integerOf(source), integerOf(last)] : [0, 0];
    if (typeof from !== "number" || typeof to !== "number" || to - from > evaluationLimits.executedStatements)
      return abandon();
    const items = last
      ? Array.from({ length: Math.max(0, to - from) }, (_, step) => BigInt(from + step))
      : elementsOfConstant(constantOf(source));
    const element = last?.type ?? (isArrayLike(source.type) ? source.type.element : abandon());
    if ("kind" in items || variables.some(({ keywords }) => keywords.includes("ref"))) return abandon();
    const scopes = items.map((item, position) =>
      variables.reduce((inner, { name = "", type }, at) => {
        const isItem = at === variables.length - 1;
        const inferred = isItem ? unqualified(element) : sizeType;
        return withVariable(
          inner,
          name,
          cell(type ? typeOf(evaluateType(type, { scope })) : inferred, isItem ? item : BigInt(position)),
        );
      }, scope),
    );
    return reverse ? scopes.reverse() : scopes;
  }

  private choose({ subject, body }: SwitchStatement, scope: Scope): Exit | undefined {
    const given = subject.kind === "variable" ? abandon() : sure(constantOf(this.value(subject, scope)));
    const cases = statementsOf(body).map((each) => (each.kind === "case" ? each : abandon()));
    // A list of two values and a range are written alike in the syntax.
    if (cases.some(({ values }) => values.length === 2 && typeof given === "bigint")) abandon();
    let first = cases.findIndex(({ values }) =>
      values.some((value) => sameConstant(sure(constantOf(this.value(value, scope))), given)),
    );
    if (first < 0) first = cases.findIndex(({ values }) => !values.length);
    const end =
      first < 0
        ? abandon()
        : this.sequence(
            cases.slice(first).flatMap(({ statements }) => statements),
            innerBlock(scope),
          );
    return "nest" in end || end.kind === "break" ? undefined : end;
  }

  private step(statement: Statement, scope: Scope): Scope | Exit {
    switch (statement.kind) {
      case "block":
        return this.block(statement, scope) ?? scope;
      case "declaration": {
        const [first] = statement.declarations;
        return first?.kind === "stringMixin"
          ? this.mixin(first, scope)
          : statement.declarations.reduce((inner, each) => this.declare(each, inner), scope);
      }
      case "expression":
        sure(constantOf(this.value(statement.expression, scope)));
        return scope;
      case "return": {
        const { value } = statement;
        return {
          kind: "return",
          constant: value ? sure(convertConstant(this.value(value, scope), typeOf(returnOf(this.symbol).type))) : null,
        };
      }
      case "if": {
        const branch = this.holds(statement.condition, scope) ? statement.whenTrue : statement.whenFalse;
        return (branch && this.block(branch, scope)) ?? scope;
      }
      case "conditionalStatement": {
        const patterns = scope.nest("local");
        const holds = decided(conditionHolds(statement.condition, { scope: patterns, patterns }));
        return this.sequence(holds ? statement.whenTrue : statement.whenFalse, patterns);
      }
      case "loop":
        return this.iterate(this.loopScopes(statement, scope), statement.body) ?? scope;
      case "foreach":
        return this.iterate(this.foreachScopes(statement, scope), statement.body) ?? scope;
      case "switch":
        return this.choose(statement, scope) ?? scope;
      case "jump":
        return statement.keyword === "goto" || statement.label ? abandon() : { kind: statement.keyword };
      default:
        return abandon();
    }
  }
}

function bindArguments(symbol: FunctionSymbol, call: Call): Scope {
  const { parameters, variadic, uncounted } = parametersOf(symbol);
  const placed = placeArguments(
    call.arguments,
    parameters.map(({ name }) => name),
  );
  if ("kind" in placed || uncounted || call.uncounted || variadic) return abandon();
  const cells = parameters.map(({ type, flags, written }, position) => {
    const fallback = written?.defaultValue;
    const given = sureValue(
      placed[position] ?? (fallback && evaluateValue(fallback, { scope: symbol.scope, execute: true })),
    );
    const own = cell(typeOf(type), sure(convertConstant(given, typeOf(type))));
    if (!(flags & passingFlags)) return own;
    // Nothing may change through a reference, as the caller would not see it.
    return flags & Flag.ref ? (): Value => ({ ...own(), store: undefined }) : abandon();
  });
  return symbol.declaration.parameters.reduce(
    (scope, written) => {
      const own = cells.filter((_, position) => parameters[position]?.written === written);
      const [only] = own;
      return withVariable(
        scope,
        written.name ?? "",
        only && own.length === 1 && !parameters.some((each) => each.written === written && each.isSpread)
          ? only
          : () => sequence(own.map((each) => each())),
      );
    },
    symbol.scope.nest("parameters", { owner: symbol }),
  );
}

/** The result of a call at compile time. This interprets our own model of the code; nothing is ever run natively. */
export function execute(symbol: FunctionSymbol, call: Call): Constant | Unknown {
  const { declaration, scope } = symbol;
  if (
    !declaration.body ||
    needsThis(symbol) ||
    call.arguments.some(({ value }) => value.kind !== "value" || isUnknownConstant(constantOf(value)))
  )
    return notRun;
  try {
    const end = new Run(symbol).sequence(scope.file.block(declaration.body).statements, bindArguments(symbol, call));
    return "nest" in end ? null : end.kind === "return" ? end.constant : notRun;
  } catch (thrown) {
    if (thrown instanceof Abandoned) return thrown.reason;
    throw thrown;
  }
}
