import type { CallExpression } from "../../syntax/ast/index.js";
import { checkCallee } from "../bodies/checking.js";
import { addCall } from "../bodies/inferred-attributes.js";
import { substituteInout } from "../conversions/qualifiers.js";
import { uniqueForm } from "../conversions/unique-results.js";
import { baseTypeOf } from "../declarations/enums.js";
import { returnOf } from "../declarations/functions.js";
import { needsThis } from "../declarations/variables.js";
import { cutOff } from "../engine/frames.js";
import { execute } from "../interpreter/execute.js";
import { evaluationLimits } from "../limits.js";
import type { Context } from "../model/context.js";
import { contextIn, effectsOf } from "../model/context.js";
import { Flag, promiseFlags } from "../model/flags.js";
import {
  type Meaning,
  type Overloads,
  overloadsOf,
  rvalue,
  type Value,
  valueOfType,
  valueWith,
} from "../model/meanings.js";
import { asUnknown, failure, isProblem, unknown } from "../model/problems.js";
import { isInstantiated } from "../model/scope.js";
import { type FunctionType, signatureBehind, voidType } from "../model/types.js";
import { recordNamelessCall } from "../operations/nameless-calls.js";
import { linkOf } from "../operations/ways.js";
import { type Call, matchArguments } from "../overloads/arguments.js";
import type { Match } from "../overloads/attempts.js";
import { type Choice, choose } from "../overloads/choose.js";
import { noteCall, noteInstance } from "../sites/witness.js";
import { meaningKey } from "../templates/argument-keys.js";
import type { Applied } from "./application.js";
import { through } from "./application.js";
import { evaluateArguments } from "./call-arguments.js";
import { callOwnConstructor, construct } from "./construction.js";
import { evaluateSymbolic, tooDeep } from "./evaluate.js";
import { memberFunctions } from "./members.js";
import { isReference, useReference } from "./references.js";

function resultOf(match: Match, call: Call, context: Context): Meaning {
  const { symbol, callee, inout, doubt } = match;
  if (!symbol) {
    if (!callee || isProblem(callee)) return doubt ?? unknown("the callee is not known");
    return callee.kind === "value" && !call.arguments.length
      ? callee
      : callMeaning(callee, call, context, false).result;
  }
  const { type, byReference } = returnOf(symbol);
  if (isProblem(type)) return isInstantiated(symbol.scope) ? type : asUnknown(type);
  const isMoved = byReference && symbol.declaration.attributes.returnsRvalue;
  const form = isMoved ? ({ kind: "moved" } as const) : byReference ? undefined : uniqueForm(symbol, call, type);
  const constant = context.execute ? execute(symbol, call) : undefined;
  return valueOfType(substituteInout(type, inout), { lvalue: byReference && !isMoved, form, constant });
}

/** Whichever of the candidates wins, the result may be the same. */
function agreedResult(choice: Choice, call: Call, context: Context): Meaning {
  const doubt = choice.doubt ?? unknown("the overloads could not be ranked");
  if (choice.open || choice.left.some(({ instances }) => instances.some(({ generic }) => generic) && context.trial))
    return doubt;
  const [first, ...rest] = choice.left.map((match) => resultOf(match, call, contextIn(context.scope)));
  if (first?.kind !== "value" || rest.some((other) => meaningKey(other) !== meaningKey(first))) return doubt;
  return valueOfType(first.type, { constant: context.execute ? doubt : undefined, lvalue: first.lvalue });
}

function checkWinner({ symbol }: Match, call: Call, { trial, typeOnly }: Context): void {
  if (!trial || !symbol) return;
  if (symbol.attributes.flags & Flag["@disable"]) trial.note(failure(`${symbol.name} is disabled`));
  if (needsThis(symbol) && !call.receiver && !typeOnly) trial.note(unknown(`${symbol.name} may need an object`));
  checkCallee(symbol, trial);
}

function callOn(receiver: Value, { arguments: given, uncounted, through: passed, allocating }: Call): Call {
  return { arguments: given, uncounted, receiver, through: passed, allocating };
}

function callChosen(
  overloads: Overloads,
  given: Call,
  context: Context,
  thorough: boolean,
  discarded?: boolean,
): Applied {
  const { name, receiver } = overloads;
  const call = receiver ? callOn(receiver, given) : given;
  const choice = choose(overloads, call, thorough || context.trial !== undefined);
  const [winner] = choice.left;
  if (choice.doubt) context.trial?.note(choice.doubt);
  if (choice.status === "undecided") return { result: agreedResult(choice, call, context), call, choice };
  if (choice.status !== "chosen" || !winner) {
    return {
      result: failure(
        choice.status === "ambiguous" ? `the call of ${name} is ambiguous` : `no ${name} takes these arguments`,
      ),
      call,
      choice,
    };
  }
  for (const instance of winner.instances) noteInstance(instance, context);
  noteCall(winner.symbol, context);
  checkWinner(winner, call, context);
  addCall(winner.symbol, call, context);
  // A struct template can share its name with functions, and its constructor is then the target.
  const made = !winner.symbol && winner.callee?.kind === "type" && construct(winner.callee.type, call, context);
  if (made) return made.choice ? made : { result: made.result, call, choice };
  return { result: discarded ? rvalue(voidType) : resultOf(winner, call, context), call, choice };
}

export function callOverloads(
  overloads: Overloads,
  call: Call,
  context: Context,
  thorough: boolean,
  discarded?: boolean,
): Applied {
  // A call can lead to another without any expression between them, as from a template to its constructor.
  const { program } = context.scope.module;
  if (program.depth >= evaluationLimits.depth) return { result: cutOff(tooDeep), call };
  program.depth++;
  const applied = callChosen(overloads, call, context, thorough, discarded);
  program.depth--;
  return applied;
}

function callSignature(signature: FunctionType, call: Call, context: Context): Meaning {
  const match = matchArguments(signature, call);
  if (match.kind === "failure") return context.trial ? match : rvalue(signature.returns);
  if (match.doubt) context.trial?.note(match.doubt);
  effectsOf(context)?.call(signature.flags, signature.inferred ? promiseFlags & ~signature.flags : 0);
  const constant = context.execute ? unknown("an indirect call is not run") : undefined;
  return valueOfType(substituteInout(signature.returns, match.inout), {
    lvalue: Boolean(signature.flags & Flag.ref),
    constant,
  });
}

function callValue(value: Value, call: Call, context: Context): Applied {
  for (const { meaning } of linkOf(value)) {
    const applied = isProblem(meaning)
      ? { result: meaning, call }
      : meaning.kind === "value" && callLink(meaning, call, context);
    if (applied) return applied;
  }
  return { result: failure("it cannot be called"), call };
}

function callLink(value: Value, call: Call, context: Context): Applied | undefined {
  const type = baseTypeOf(value.type);
  if (isProblem(type)) return { result: type, call };
  const isLazy = value.symbol && value.symbol.attributes.flags & Flag.lazy;
  if (isLazy && !call.arguments.length) return { result: rvalue(value.type), call };
  const signature = signatureBehind(type);
  if (value.callee && context.execute)
    return { result: callOverloads(overloadsOf(value.callee), call, context, false).result, call };
  if (signature) return { result: callSignature(signature, call, context), call };
  const implicit = memberFunctions(valueWith(value, { type }), "opCall", context.scope);
  if (implicit)
    return implicit.kind === "overloads"
      ? through(implicit, callOverloads(implicit, call, context, true))
      : { result: implicit, call };
  return undefined;
}

export function callMeaning(
  callee: Meaning,
  call: Call,
  context: Context,
  thorough: boolean,
  discarded?: boolean,
): Applied {
  switch (callee.kind) {
    case "overloads":
      return callOverloads(callee, call, context, thorough, discarded);
    case "lambda":
      return callOverloads(overloadsOf(callee.symbol), call, context, thorough, discarded);
    case "type":
      return construct(callee.type, call, context);
    case "value":
      return callValue(callee, call, context);
    case "sequence": {
      const [only, ...rest] = callee.items;
      return only && !rest.length
        ? callMeaning(only, call, context, thorough)
        : { result: failure("a sequence cannot be called"), call };
    }
    default:
      return { result: isProblem(callee) ? callee : failure("it cannot be called"), call };
  }
}

export function evaluateCall(expression: CallExpression, context: Context): Meaning {
  const { callee } = expression;
  const call = evaluateArguments(expression.arguments, context);
  if (context.trial?.failure) return context.trial.failure;
  const discarded = context.discarded === expression;
  if (isReference(callee)) {
    return useReference(callee, { kind: "call", call, discarded }, context, expression).result;
  }
  if (callee.kind === "keyword" && (callee.keyword === "this" || callee.keyword === "super")) {
    const result = callOwnConstructor(expression, callee.keyword, call, context);
    if (result) return result;
  }
  const called = evaluateSymbolic(callee, context);
  const applied = callMeaning(called, call, context, false);
  recordNamelessCall(called, applied, expression, context);
  return applied.result;
}
