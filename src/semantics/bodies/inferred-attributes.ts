import type { Expression } from "../../syntax/ast/index.js";
import { tokenize } from "../../syntax/tokens.js";
import { isVirtual } from "../compile-time/traits/symbols.js";
import { inferredPromises } from "../conversions/type-conversions.js";
import { hasInferredAttributes, parametersOf } from "../declarations/functions.js";
import { query } from "../engine/query.js";
import { evaluate } from "../expressions/evaluate.js";
import { evaluationLimits } from "../limits.js";
import { isCharacter } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { contextIn, effectsOf, Trial } from "../model/context.js";
import { Flag, promiseFlags } from "../model/flags.js";
import type { Operand } from "../model/meanings.js";
import { valueWith } from "../model/meanings.js";
import type { Truth } from "../model/problems.js";
import { isProblem } from "../model/problems.js";
import type { FunctionSymbol } from "../model/symbols.js";
import type { FunctionType } from "../model/types.js";
import { delegateOf, functionType, hasElement, isArrayLike, pointerTo, signatureBehind } from "../model/types.js";
import { writtenText } from "../model/written-text.js";
import type { Call } from "../overloads/arguments.js";
import { Effects } from "./effects.js";
import type { Obligation } from "./layout.js";
import { obligationsOf } from "./layout.js";
import { fulfil } from "./obligations.js";

/** The promises that a function's body keeps, and those of which we cannot tell. It breaks the rest. */
export interface Promises {
  readonly kept: number;
  readonly unsure: number;
}

const untold: Promises = { kept: 0, unsure: promiseFlags };

/** Words whose effect on inference is not modelled, with the promises that they leave open. */
const unmodelled: ReadonlyMap<string, number> = new Map([
  ["try", Flag.nothrow | Flag["@safe"]],
  ["scope", Flag.nothrow | Flag["@nogc"] | Flag["@safe"]],
  ["debug", promiseFlags],
  ["asm", promiseFlags],
  ["synchronized", promiseFlags],
  ["__ctfe", Flag["@nogc"]],
]);

function unmodelledIn(text: string): number {
  return tokenize(text).tokens.reduce((flags, token) => flags | (unmodelled.get(token.text) ?? 0), 0);
}

/** What a statement does that none of its expressions shows. */
function addStatement(effects: Effects, obligation: Obligation): void {
  if (obligation.scope.mixin) effects.unsure |= unmodelledIn(obligation.scope.mixin.text);
  if (obligation.kind === "declarations") effects.unsure |= obligation.what.index.named.size ? Flag["@nogc"] : 0;
  if (obligation.kind === "variable") {
    const variable = obligation.what.meaning();
    if (variable.kind === "value") effects.hold(variable.type);
    if (obligation.what.declaration?.initializer?.kind === "basicType") effects.unsure |= Flag["@safe"];
  }
  if (obligation.kind === "iteration" && !obligation.what.upTo) {
    const { what: header, scope } = obligation;
    const source = evaluate(header.source, contextIn(scope, { speculative: true }));
    const decodes =
      header.variables.some(({ type }) => type) &&
      source.kind === "value" &&
      hasElement(source.type) &&
      isCharacter(source.type.element);
    if (source.kind !== "value" || !isArrayLike(source.type) || decodes) effects.unsure = promiseFlags;
  }
}

function infer(symbol: FunctionSymbol): Promises {
  const { body, role } = symbol.declaration;
  const text = body ? writtenText(body, symbol.scope) : "";
  if (!text || (role !== "function" && role !== "literal")) return untold;
  const open = unmodelledIn(text);
  const whole = new Effects();
  for (const { type, flags } of parametersOf(symbol).parameters) {
    if (isProblem(type)) return untold;
    if (!(flags & Flag.ref)) whole.hold(type);
  }
  let mayBeUnreached = false;
  for (const obligation of obligationsOf(symbol)) {
    const effects = new Effects();
    const trial = new Trial(evaluationLimits.checkedBodies, effects);
    fulfil(obligation, contextIn(obligation.scope, { trial, speculative: true }));
    addStatement(effects, obligation);
    if (trial.compiles !== true) whole.unsure = promiseFlags;
    whole.unsure |= effects.unsure;
    // The compiler knows that what follows `return` or stands under a false constant cannot throw.
    const excused = obligation.doubt || trial.compiles !== true ? promiseFlags : mayBeUnreached ? Flag.nothrow : 0;
    whole.unsure |= effects.broken & excused;
    whole.broken |= effects.broken & ~excused;
    mayBeUnreached ||= obligation.kind === "return" || isConstantCondition(obligation);
  }
  const broken = whole.broken & ~open;
  const unsure = (whole.unsure | open) & ~broken;
  return { kept: promiseFlags & ~broken & ~unsure, unsure };
}

function isConstantCondition(obligation: Obligation): boolean {
  if (obligation.kind !== "condition") return false;
  const value = evaluate(obligation.what, contextIn(obligation.scope, { speculative: true }));
  return value.kind !== "value" || value.constant !== undefined;
}

/** What the body does, whatever the function says of itself. */
export const promisesOfBody: (symbol: FunctionSymbol) => Promises = query(infer, { onCycle: () => untold });

/** Those that are written, and for a template or a literal those that the compiler infers. */
function promisesOf(symbol: FunctionSymbol): Promises {
  const { flags } = symbol.attributes;
  const written = (flags & promiseFlags) | (flags & Flag["@trusted"] ? Flag["@safe"] : 0);
  if (written === promiseFlags || !hasInferredAttributes(symbol)) return { kept: written, unsure: 0 };
  // A method that can be overridden promises only what it says.
  if (isVirtual(symbol) && !symbol.declaration.template && symbol.declaration.returnType)
    return { kept: written, unsure: promiseFlags & ~written };
  const { kept, unsure } = promisesOfBody(symbol);
  const open = ~written & ~(flags & Flag["@system"] ? Flag["@safe"] : 0);
  return { kept: written | (kept & open), unsure: unsure & open };
}

/** Whether a function keeps all the promises that a type asks for. */
export function keepsInferred(symbol: FunctionSymbol, { flags }: FunctionType): Truth {
  const wanted = (flags & promiseFlags) | (flags & Flag["@trusted"] ? Flag["@safe"] : 0);
  if (!wanted) return true;
  const { kept, unsure } = promisesOf(symbol);
  return !(wanted & ~kept & ~unsure) && (!(wanted & unsure) || inferredPromises);
}

/** A function's type with the attributes that are inferred. It stays `inferred` while any is unsure. */
export function withPromises(type: FunctionType, symbol: FunctionSymbol): FunctionType {
  if (!type.inferred) return type;
  const { kept, unsure } = promisesOf(symbol);
  const added = type.flags & Flag["@trusted"] ? kept & ~Flag["@safe"] : kept;
  return functionType({ ...type, flags: type.flags | added, inferred: unsure !== 0 });
}

/** An argument whose attributes are worked out. That is costly, so it is done only where a choice depends on them. */
export function withInference(operand: Operand): Operand {
  if (operand.kind === "lambda") return { ...operand, infers: true };
  const signature = operand.kind === "value" && operand.callee ? signatureBehind(operand.type) : undefined;
  if (operand.kind !== "value" || !operand.callee || !signature?.inferred) return operand;
  const exact = withPromises(signature, operand.callee);
  return valueWith(operand, { type: operand.type.kind === "delegate" ? delegateOf(exact) : pointerTo(exact) });
}

/** Tells the inference in progress, if there is one, of a call. */
export function addCall(symbol: FunctionSymbol | undefined, call: Call, context: Context): void {
  const effects = effectsOf(context);
  if (!effects) return;
  const parameters = symbol ? parametersOf(symbol).parameters : [];
  // A default argument is evaluated by the caller, and a lazy one by the callee.
  const hasUnseen = parameters.some(
    ({ flags, written }, at) =>
      flags & Flag.lazy || (at >= call.arguments.length && !isSimpleDefault(written?.defaultValue)),
  );
  if (!symbol || hasUnseen) effects.unsure = promiseFlags;
  const { kept, unsure } = symbol ? promisesOf(symbol) : { kept: 0, unsure: promiseFlags };
  effects.call(kept, unsure);
}

function isSimpleDefault(written: Expression | undefined): boolean {
  return !written || ["integer", "float", "character", "string", "keyword"].includes(written.kind);
}
