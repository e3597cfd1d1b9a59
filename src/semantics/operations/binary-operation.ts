import type { BinaryExpression, BinaryOperator } from "../../syntax/ast/index.js";
import type { Operation } from "../bindings.js";
import { notConstant, truthOf } from "../compile-time/constants.js";
import { foldComparison } from "../compile-time/folding.js";
import { runtimeType } from "../declarations/aggregates.js";
import { Link } from "../expressions/alias-this.js";
import { arithmetic } from "../expressions/arithmetic.js";
import { asValue } from "../expressions/binary.js";
import { callMeaning } from "../expressions/calls.js";
import { isComparison, isOrdering } from "../expressions/comparison.js";
import { asOperand } from "../expressions/evaluate.js";
import { findExported } from "../lookup/imports.js";
import { findMember } from "../lookup/member-lookup.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import type { Context } from "../model/context.js";
import { contextIn, onTrial, unrecorded } from "../model/context.js";
import type { Meaning, Operand, Value } from "../model/meanings.js";
import { rvalue, stringValue, truthValue } from "../model/meanings.js";
import { asUnknown, failure, isProblem, not, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { DSymbol } from "../model/symbols.js";
import { boolType, intType, isArrayLike, isClassType, isStructType, qualified, unqualified } from "../model/types.js";
import { positional } from "../overloads/arguments.js";
import { beats } from "../overloads/ranking.js";
import { comparedPart, orderedPart } from "./memberwise.js";
import { wantsOperation } from "./methods.js";
import { OperationSite } from "./operation-site.js";
import { placeOf } from "./places.js";
import type { Way } from "./ways.js";
import { linkOf, waysBy, waysTo } from "./ways.js";

type BuiltIn = (left: Operand, right: Operand, context: Context) => Meaning;

function operationOf(operator: BinaryOperator): Operation {
  return isOrdering(operator) ? "ordering" : isComparison(operator) ? "equality" : "binary";
}

function operandIn({ meaning }: Link): Operand {
  return meaning.kind === "sequence" ? unknown("sequences are not compared") : asOperand(meaning);
}

function isClassReference({ meaning }: Link): boolean {
  return meaning.kind === "value" && isClassType(meaning.type);
}

/** Comparing two structs or arrays that have no method for it compares their parts. */
function recordMemberwise(
  site: OperationSite,
  operator: BinaryOperator,
  { type }: Value,
  other: Value,
  ...links: readonly Link[]
): void {
  const name = isOrdering(operator) ? "opCmp" : "opEquals";
  const part = (isOrdering(operator) ? orderedPart : comparedPart)(type);
  site.generated(
    part,
    (value) =>
      waysBy(new Link(value), name, [{ value: other.lvalue || isArrayLike(type) ? value : rvalue(value.type) }]),
    ...links,
  );
}

/** Arrays of structs are compared element by element. */
export function recordArrayOperation(
  expression: BinaryExpression,
  left: Operand,
  right: Operand,
  context: Context,
): void {
  const { operator } = expression;
  if (!isComparison(operator) || left.kind !== "value" || right.kind !== "value") return;
  let element = left.type;
  while (isArrayLike(element)) element = element.element;
  if (!isStructType(element) || !isArrayLike(right.type)) return;
  recordMemberwise(
    new OperationSite(operationOf(operator), placeOf(expression), [left, right], context),
    operator,
    left,
    right,
  );
}

/** A binary operator of which an operand is, or may be, a struct or a class. */
export class BinaryOperation {
  private readonly site: OperationSite;
  private readonly starts: readonly [Link, Link];

  constructor(
    private readonly expression: BinaryExpression,
    left: Operand,
    right: Operand,
    private readonly context: Context,
    private readonly builtIn: BuiltIn,
  ) {
    const isIdentity = expression.operator === "is" || expression.operator === "!is";
    this.starts = [linkOf(left), linkOf(right)];
    const recorded = isIdentity ? unrecorded(context) : context;
    this.site = new OperationSite(operationOf(expression.operator), placeOf(expression), [left, right], recorded, () =>
      this.allWays(),
    );
  }

  resolve(): Meaning {
    const [left, right] = this.starts;
    return (
      this.on(left, right) ?? this.site.refuse(failure(`${this.expression.operator} is not defined for its operands`))
    );
  }

  /** The method of the left operand, and that of the right. One method of both is not tried the other way round. */
  private ways(left: Link, right: Link): readonly [Way | undefined, Way | undefined] {
    const { operator, left: first, right: second } = this.expression;
    if (operator === "is" || operator === "!is") return [undefined, undefined];
    const name = isOrdering(operator) ? "opCmp" : isComparison(operator) ? "opEquals" : undefined;
    const details = name ? undefined : { templateArguments: [stringValue(operator === "!in" ? "in" : operator)] };
    const [own] = waysBy(left, name ?? "opBinary", [{ value: operandIn(right), written: second }], details);
    const [other] = waysBy(right, name ?? "opBinaryRight", [{ value: operandIn(left), written: first }], details);
    const methodOf = (way: Way): DSymbol | undefined =>
      findMember(way.object, way.name, undefined).groups[0]?.symbols[0];
    return [own, name && own && other && methodOf(own) === methodOf(other) ? undefined : other];
  }

  private *allWays(): Generator<Way> {
    for (const left of this.starts[0]) {
      yield* waysTo(left);
      for (const right of this.starts[1]) {
        if (!left.previous) yield* waysTo(right);
        for (const way of this.ways(left, right)) if (way) yield way;
      }
    }
  }

  /** The methods of both operands compete. */
  private overloaded(left: Link, right: Link): Meaning | undefined {
    const [own, other] = this.ways(left, right).map((way) => way && this.site.offer(way));
    if (!own || !other) return own ? this.finish(own.accept(), false) : other && this.finish(other.accept(), true);
    const [mine, theirs] = [own.winner, other.winner];
    if (!mine || !theirs)
      return this.finish(own.accept(mine && isProblem(other.result) ? asUnknown(other.result) : undefined), false);
    const loses = mine.symbol !== theirs.symbol && !theirs.doubt && beats(theirs, mine);
    return loses === true ? this.finish(other.accept(), true) : this.finish(own.accept(loses || undefined), false);
  }

  /** A comparison makes a truth value of what its method returns. */
  private finish(result: Meaning, isMirrored: boolean): Meaning {
    const { operator } = this.expression;
    const { trial, execute } = this.context;
    if (result.kind === "failure" || (!isComparison(operator) && operator !== "!in")) return result;
    if (result.kind === "unknown") trial?.note(result);
    if (!execute) return rvalue(boolType);
    if (result.kind !== "value") return rvalue(boolType, isProblem(result) ? result : notConstant);
    if (!isComparison(operator) || !isOrdering(operator))
      return truthValue(operator === "==" ? truthOf(result) : not(truthOf(result)));
    const zero = rvalue(intType, 0n);
    return rvalue(
      boolType,
      (isMirrored ? foldComparison(operator, zero, result) : foldComparison(operator, result, zero)) ?? notConstant,
    );
  }

  /** Two class references are compared by a function of druntime, which tests for null and then asks both objects. */
  private compareReferences(left: Link, right: Link): Meaning {
    const { scope, recorder, speculative, execute } = this.context;
    const runtime = wantsOperation(this.context, "equality")
      ? scope.module.program.findModule("object", scope.file)
      : undefined;
    if (runtime) {
      const level = { phase: "imports", found: findExported(runtime, "opEquals", scope), scope } as const;
      const meaning = meaningOfFound(level.found, "opEquals");
      const call = { arguments: positional([left, right].map(operandIn).map((it) => asObject(it, scope))) };
      this.site.adopt(
        level,
        meaning,
        callMeaning(meaning, call, contextIn(scope, { recorder, speculative }), true, true),
        "opEquals",
      );
    }
    return rvalue(boolType, execute ? unknown("classes are not compared at compile time") : undefined);
  }

  /** Undefined if neither these links nor any behind them go together. */
  private on(left: Link, right: Link): Meaning | undefined {
    const { operator } = this.expression;
    const { context, site } = this;
    const isEquality = operator === "==" || operator === "!=";
    // Only a comparison takes a sequence, so a tuple is a key as it stands.
    const hasSequence = left.meaning.kind === "sequence" || right.meaning.kind === "sequence";
    if (hasSequence && !isComparison(operator)) return undefined;
    if (isEquality && isClassReference(left) && isClassReference(right)) return this.compareReferences(left, right);
    const overloaded = this.overloaded(left, right);
    if (overloaded) return overloaded;
    // Any `opEquals` or `opCmp` rules out `alias this` and the built-in comparison.
    if (isComparison(operator) && site.wasRefused()) return site.refuse(failure("the operands cannot be compared"));
    const [first, second] = [asValue(operandIn(left)), asValue(operandIn(right))];
    if (first.kind !== "value" || second.kind !== "value") {
      for (const each of [first, second]) if (each.kind === "unknown") context.trial?.note(each);
      site.builtIn(left, right);
      return this.builtIn(first, second, context);
    }
    const isSameStruct =
      isEquality && isStructType(first.type) && unqualified(first.type).key === unqualified(second.type).key;
    const isJoined =
      operator === "~" &&
      [first, second].some(({ type }) => type.kind === "array") &&
      arithmetic(operator, first, second).kind === "value";
    if (!isSameStruct && !isJoined) {
      // Each pair is tried once: the left chain moves only while the right one is at its start.
      const behindLeft = right.previous ? undefined : left.next();
      const behindRight = right.next();
      const forwarded = (behindLeft && this.on(behindLeft, right)) ?? (behindRight && this.on(left, behindRight));
      if (forwarded) return forwarded;
    }
    const attempt = onTrial(context, { execute: context.execute });
    const result = this.builtIn(first, second, attempt);
    if (result.kind === "failure") return undefined;
    if (attempt.trial.doubt) context.trial?.note(attempt.trial.doubt);
    if (isComparison(operator)) recordMemberwise(site, operator, first, second, left, right);
    else site.builtIn(left, right);
    return result;
  }
}

/** An interface is compared as the object behind it. */
function asObject(operand: Operand, scope: Scope): Operand {
  if (operand.kind !== "value" || operand.type.kind !== "aggregate") return operand;
  const root = operand.type.symbol.declaration.keyword === "interface" ? runtimeType("Object", scope) : undefined;
  return !root ? operand : isProblem(root) ? root : rvalue(qualified(root, operand.type.qualifiers));
}
