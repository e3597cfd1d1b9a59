import type { AnonymousClassExpression, Expression, NewExpression } from "../../syntax/ast/index.js";
import { queryByName } from "../engine/query.js";
import type { Context } from "../model/context.js";
import { noAttributes } from "../model/flags.js";
import { type Meaning, rvalue, typeMeaning, valueOfType } from "../model/meanings.js";
import { isProblem, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { type AggregateSymbol, aggregateSymbol, symbolBase } from "../model/symbols.js";
import { aggregateType, arrayOf, isClassType, pointerTo } from "../model/types.js";
import { recordNamelessCall } from "../operations/nameless-calls.js";
import type { Applied } from "./application.js";
import { evaluateArguments } from "./call-arguments.js";
import { construct, filled, hasConstructor } from "./construction.js";
import { evaluate, evaluateType, evaluateValue } from "./evaluate.js";
import { useReference } from "./references.js";

/** In `new T[n]` the last brackets hold a length that need not be constant. */
function allocatedArray(written: Expression, context: Context): Meaning | undefined {
  const [length] = written.kind === "index" ? written.subscripts : [];
  if (written.kind !== "index" || !length || evaluate(length.from, context).kind === "type") return undefined;
  const element = evaluateType(written.object, context);
  if (isProblem(element)) return element;
  const constant = context.execute ? filled(element, evaluateValue(length.from, context)) : undefined;
  return valueOfType(arrayOf(element), { constant, form: { kind: "unique" } });
}

export function evaluateNew(expression: NewExpression, context: Context): Meaning {
  const { type: written, outer, placement } = expression;
  const object = outer && evaluate(outer, context);
  if (placement) evaluate(placement, context);
  const call = { allocating: true, ...evaluateArguments(expression.arguments, context) };
  const array = allocatedArray(written, context);
  if (array) return array;
  const named =
    outer && object && written.kind === "name" ? { ...written, kind: "member" as const, object: outer } : written;
  let made: Meaning;
  if (named.kind === "name" || named.kind === "member")
    made = useReference(named, { kind: "call", call }, context, expression).result;
  else {
    const type = evaluateType(named, context);
    const applied: Applied = isProblem(type) ? { result: type } : construct(type, call, context);
    recordNamelessCall(typeMeaning(type), applied, expression, context);
    made = applied.result;
  }
  if (made.kind !== "value") return made;
  const type =
    isClassType(made.type) || made.type.kind === "array" || made.type.kind === "map" ? made.type : pointerTo(made.type);
  const constant = context.execute ? unknown("new is not run") : undefined;
  const runsCode = made.type.kind === "aggregate" && (call.arguments.length > 0 || hasConstructor(made.type));
  return valueOfType(type, {
    constant: type.kind === "array" ? made.constant : constant,
    form: { kind: "unique", maybe: runsCode },
  });
}

const anonymousClass = queryByName(
  (scope: Scope, { declaration }: AnonymousClassExpression): AggregateSymbol =>
    aggregateSymbol(symbolBase("", scope, declaration.start, noAttributes, undefined), declaration),
);

export function evaluateAnonymousClass(expression: AnonymousClassExpression, context: Context): Meaning {
  const symbol = anonymousClass(context.scope, expression);
  evaluateArguments(expression.arguments, context);
  context.recorder?.enter(symbol);
  return rvalue(aggregateType(symbol));
}
