import type { IsExpression, TemplateParameter, TypeCategory } from "../../syntax/ast/index.js";
import { fits } from "../conversions/levels.js";
import { isCovariant, typeFit } from "../conversions/type-conversions.js";
import { basesOf } from "../declarations/aggregates.js";
import { boundSymbol } from "../declarations/aliases.js";
import { enumBase } from "../declarations/enums.js";
import { asType, evaluateSymbolic, noted } from "../expressions/evaluate.js";
import { type Context, onTrial } from "../model/context.js";
import { Flag } from "../model/flags.js";
import { type Meaning, sequence, truthValue, typeMeaning } from "../model/meanings.js";
import { asUnknown, both, every, isProblem, type Truth } from "../model/problems.js";
import { aggregateType, sameType, signatureBehind, type Type, unqualified } from "../model/types.js";
import { Deduction } from "../templates/deduction.js";
import { instantiatePending } from "../templates/explicit-instances.js";
import { ParameterMatch } from "../templates/parameter-matching.js";

/** What the name in `is(T name == category)` stands for, if the type is of that category. */
function partOf(type: Type, category: TypeCategory): Meaning | undefined {
  const whole = typeMeaning(type);
  switch (category) {
    case "const":
    case "immutable":
    case "shared":
    case "inout":
      return (type.kind === "function" ? type.flags : type.qualifiers) & Flag[category] ? whole : undefined;
    case "enum":
      return type.kind === "enum" ? typeMeaning(enumBase(type.symbol)) : undefined;
    case "__vector":
      return type.kind === "vector" ? typeMeaning(type.array) : undefined;
    case "delegate":
      return type.kind === "delegate" ? typeMeaning(type.signature) : undefined;
    case "function":
    case "__parameters":
      return type.kind === "function"
        ? sequence(type.parameters.map((parameter) => ({ kind: "type", type: parameter.type, parameter })))
        : undefined;
    case "return": {
      const signature = signatureBehind(type);
      return signature && typeMeaning(signature.returns);
    }
    case "super": {
      if (type.kind !== "aggregate" || !type.symbol.isClass) return undefined;
      const { bases, open } = basesOf(type.symbol);
      return open ?? sequence(bases.map(({ symbol }) => typeMeaning(aggregateType(symbol))));
    }
    default:
      return type.kind === "aggregate" && type.symbol.declaration.keyword === category ? whole : undefined;
  }
}

function related(given: Meaning, wanted: Meaning, isExact: boolean, isDeduced: boolean | "shape"): Truth {
  if (isProblem(wanted)) return wanted.kind === "unknown" && wanted;
  if (given.kind === "sequence" || wanted.kind === "sequence") {
    if (given.kind !== "sequence" || wanted.kind !== "sequence" || given.items.length !== wanted.items.length)
      return false;
    return every(given.items, (item, at) => related(item, wanted.items[at] ?? item, true, false));
  }
  if (given.kind !== "type" || wanted.kind !== "type") return given.kind === "unknown" && given;
  const [own, other] = [signatureBehind(given.type), signatureBehind(wanted.type)];
  // A deduced signature does not spell out the attributes and the ways of passing that it matches.
  if (own && other && isDeduced && given.type.kind === wanted.type.kind)
    return isCovariant({ ...own, parameters: other.parameters }, other);
  // Nor does a deduced shape, such as `U[]` or `S!U`, care for the qualifiers at its head.
  if (isDeduced === "shape" && sameType(unqualified(given.type), unqualified(wanted.type)) === true) return true;
  return isExact ? sameType(given.type, wanted.type) : fits(typeFit(given.type, wanted.type));
}

interface Outcome {
  readonly truth: Truth;
  readonly declared?: readonly (Meaning | undefined)[];
}

function matchPattern(expression: IsExpression, given: Meaning, context: Context): Outcome {
  const { name = "", relation, pattern, parameters, start, end } = expression;
  if (!pattern) return { truth: true, declared: [given] };
  const own: TemplateParameter = { kind: "type", name, nameStart: start, start, end };
  const deduction = new Deduction([own, ...parameters], context.scope);
  const isDeduced = deduction.mentioned(pattern).length > 0;
  if (isDeduced) {
    if (given.kind === "type") deduction.fromType(pattern, given.type);
    if (deduction.mentioned(pattern).some((position) => !deduction.arguments[position])) return { truth: false };
  }
  const attempt = onTrial(context, { scope: isDeduced ? deduction.scope() : context.scope });
  const wanted = instantiatePending(evaluateSymbolic(pattern, attempt), attempt);
  let truth = both(
    related(given, wanted, relation === "==", isDeduced && (pattern.kind === "qualifiedType" || "shape")),
    isDeduced || attempt.trial.compiles,
  );
  deduction.arguments[0] ??= parameters.length ? given : wanted;
  if (truth !== false && parameters.length) {
    const match = new ParameterMatch(deduction);
    truth = both(truth, match.complete() ? (match.doubt ?? true) : false);
  }
  return { truth, declared: deduction.arguments };
}

function test(expression: IsExpression, context: Context): Outcome {
  const { category } = expression;
  const attempt = onTrial(context);
  const given = instantiatePending(evaluateSymbolic(expression.type, attempt), attempt);
  if (category === "module" || category === "package") {
    if (given.kind !== "package") return { truth: given.kind === "unknown" && given };
    const module = given.module ?? context.scope.module.program.findModule(given.name, context.scope.file);
    return { truth: category === "module" ? Boolean(module) : !module || /package\.di?$/.test(module.file.path) };
  }
  if (given.kind !== "sequence") noted(asType(given), attempt);
  else if (given.items.some(({ kind }) => kind !== "type" && kind !== "unknown")) return { truth: false };
  const { compiles } = attempt.trial;
  if (compiles === false || isProblem(given))
    return { truth: compiles === true && isProblem(given) ? asUnknown(given) : compiles };
  if (!category) {
    const { truth, declared } = matchPattern(expression, given, context);
    return { truth: both(truth, compiles), declared };
  }
  const part = given.kind === "type" ? partOf(given.type, category) : undefined;
  return { truth: part !== undefined && compiles, declared: [part] };
}

/** In a `static if`, the names in the expression are declared in `context.patterns`. */
export function evaluateIs(expression: IsExpression, context: Context): Meaning {
  const { truth, declared } = test(expression, context);
  const { patterns } = context;
  if (patterns && truth !== false) {
    for (const [position, { name, start }] of [expression, ...expression.parameters].entries()) {
      const meaning = declared?.[position] ?? (truth === true ? undefined : { ...truth, mayBeSequence: true });
      if (name && meaning) patterns.declare(boundSymbol(name, patterns, start, meaning));
    }
  }
  return truthValue(truth);
}
