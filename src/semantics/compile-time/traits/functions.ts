import type { AttributeKeyword } from "../../../syntax/ast/index.js";
import { withPromises } from "../../bodies/inferred-attributes.js";
import { inferredPromises } from "../../conversions/type-conversions.js";
import { typeOfFunction } from "../../declarations/functions.js";
import { typeOfMeaning } from "../../expressions/intrinsics.js";
import { Flag, safetyFlags } from "../../model/flags.js";
import type { Meaning } from "../../model/meanings.js";
import { flatten, knownConstant, sequence, stringValue } from "../../model/meanings.js";
import { failure, isProblem } from "../../model/problems.js";
import type { Scope } from "../../model/scope.js";
import type { FunctionSymbol } from "../../model/symbols.js";
import type { FunctionType } from "../../model/types.js";
import { signatureBehind } from "../../model/types.js";
import { instantiatePending } from "../../templates/explicit-instances.js";
import type { Trait } from "./index.js";
import { symbolBehind } from "./symbols.js";

function ofSignature(answer: (signature: FunctionType, rest: readonly Meaning[]) => Meaning): Trait {
  return ([operand, ...rest]) => {
    const typed = operand?.kind === "type" || !operand ? operand : typeOfMeaning(operand);
    if (typed && isProblem(typed)) return typed;
    const signature = typed?.kind === "type" ? signatureBehind(typed.type) : undefined;
    return signature ? answer(signature, rest) : failure("a function is needed");
  };
}

function listed(keywords: readonly AttributeKeyword[], flags: number): Meaning {
  return sequence(keywords.filter((keyword) => flags & Flag[keyword]).map((keyword) => stringValue(keyword)));
}

const attributeOrder = [
  "const",
  "immutable",
  "inout",
  "shared",
  "pure",
  "nothrow",
  "@nogc",
  "@property",
  "ref",
  "@system",
  "@trusted",
  "@safe",
] as const;

function attributesOf({ flags, inferred }: FunctionType): Meaning {
  if (inferred) return { ...inferredPromises, mayBeSequence: true };
  return listed(attributeOrder, flags & safetyFlags ? flags : flags | Flag["@system"]);
}

function storageClassesOf({ parameters }: FunctionType, [position]: readonly Meaning[]): Meaning {
  const parameter = parameters[Number(position && knownConstant(position))];
  return parameter
    ? listed(["return", "out", "ref", "lazy", "scope"], parameter.flags)
    : failure("there is no such parameter");
}

function variadicStyleOf({ variadic, linkage }: FunctionType): Meaning {
  if (variadic !== "untyped") return stringValue(variadic ?? "none");
  return stringValue(linkage === "D" ? "argptr" : "stdarg");
}

function functionBehind(meaning: Meaning | undefined): FunctionSymbol | undefined {
  const symbol = meaning?.kind === "value" ? meaning.callee : symbolBehind(meaning);
  return symbol?.kind === "function" ? symbol : undefined;
}

/** Phobos asks about a function's type, which has lost the function, in a template that was given just that one. */
function onlyArgument({ owner }: Scope, type: FunctionType): FunctionSymbol | undefined {
  const [only, ...rest] = owner.kind === "instance" ? flatten(owner.arguments) : [];
  const symbol = rest.some(({ kind }) => kind !== "value") ? undefined : functionBehind(only);
  const own = symbol && typeOfFunction(symbol);
  return own?.kind === "function" && own.key === type.key ? symbol : undefined;
}

const functionAttributes: Trait = (written, context) => {
  const operands = written.map((each) => instantiatePending(each, context));
  return ofSignature((type) => {
    const symbol = type.inferred ? (functionBehind(operands[0]) ?? onlyArgument(context.scope, type)) : undefined;
    return attributesOf(symbol ? withPromises(type, symbol) : type);
  })(operands, context);
};

const linkage: Trait = (operands, context) => {
  const [operand] = operands;
  const isAggregate = operand?.kind === "type" && operand.type.kind === "aggregate";
  if (isAggregate) return stringValue(symbolBehind(operand)?.attributes.linkage ?? "D");
  return ofSignature((signature) => stringValue(signature.linkage))(operands, context);
};

/** The traits that ask about a function's type. */
export const functionTraits: ReadonlyMap<string, Trait> = new Map([
  ["getFunctionAttributes", functionAttributes],
  ["getParameterStorageClasses", ofSignature(storageClassesOf)],
  ["getFunctionVariadicStyle", ofSignature(variadicStyleOf)],
  ["getLinkage", linkage],
]);
