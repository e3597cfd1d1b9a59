import type {
  BasicTypeSyntax,
  FunctionTypeSyntax,
  PointerTypeSyntax,
  QualifiedTypeSyntax,
} from "../../syntax/ast/index.js";
import { parameterTypes, resolveParameters, signatureFlags } from "../declarations/functions.js";
import type { Context } from "../model/context.js";
import { contextWith } from "../model/context.js";
import {
  attributesWithFlags,
  Flag,
  flagsOf,
  linkageOf,
  nestAttributes,
  noAttributes,
  promiseFlags,
  qualifierFlags,
  safetyFlags,
} from "../model/flags.js";
import { type Meaning, sequence, typeMeaning } from "../model/meanings.js";
import { failure, isProblem, type Problem } from "../model/problems.js";
import { basic, delegateOf, functionType, pointerTo, qualified, type Type } from "../model/types.js";
import { instantiatePending } from "../templates/explicit-instances.js";
import { asType, evaluateSymbolic, evaluateType } from "./evaluate.js";

function withQualifier(meaning: Meaning, qualifier: number): Meaning {
  if (meaning.kind === "sequence") return sequence(meaning.items.map((item) => withQualifier(item, qualifier)));
  const type = asType(meaning);
  return isProblem(type) ? type : { kind: "type", type: qualified(type, qualifier) };
}

function signatureType(syntax: FunctionTypeSyntax, context: Context): Type | Problem {
  const { attributes = noAttributes } = context;
  const returns = evaluateType(syntax.returnType, contextWith(context, { attributes: linkageOf(attributes) }));
  if (context.recorder) for (const { type } of syntax.parameters) if (type) evaluateSymbolic(type, context);
  const parameters = parameterTypes(resolveParameters(syntax, context.scope, attributes));
  if (isProblem(returns)) return returns;
  if ("kind" in parameters) return parameters;
  const inherited = attributesWithFlags(attributes.flags & (promiseFlags | safetyFlags | Flag.ref));
  const { flags } = nestAttributes(
    inherited,
    attributesWithFlags(flagsOf(syntax.keywords) & (signatureFlags | qualifierFlags | Flag.ref)),
  );
  const signature = functionType({
    returns,
    parameters,
    variadic: syntax.variadic,
    flags,
    inferred: false,
    linkage: attributes.linkage ?? "D",
  });
  return syntax.keyword === "delegate" ? delegateOf(signature) : syntax.keyword ? pointerTo(signature) : signature;
}

export function evaluateTypeSyntax(
  syntax: BasicTypeSyntax | QualifiedTypeSyntax | PointerTypeSyntax | FunctionTypeSyntax,
  context: Context,
): Meaning {
  switch (syntax.kind) {
    case "basicType":
      return typeMeaning(
        context.trial && syntax.name.endsWith("cent") ? failure("cent is reserved") : basic(syntax.name),
      );
    case "qualifiedType":
      return withQualifier(instantiatePending(evaluateSymbolic(syntax.type, context), context), Flag[syntax.qualifier]);
    case "pointerType": {
      const target = evaluateType(syntax.target, context);
      return isProblem(target) ? target : typeMeaning(pointerTo(target));
    }
    case "functionType":
      return typeMeaning(signatureType(syntax, context));
  }
}
