import type { Context } from "../model/context.js";
import { contextIn } from "../model/context.js";
import { Flag } from "../model/flags.js";
import { merged } from "../model/lists.js";
import type { Meaning, Operand, Overloads } from "../model/meanings.js";
import { isProblem } from "../model/problems.js";
import type { AddressChoice } from "../operations/addresses.js";
import { takeAddress } from "../operations/addresses.js";
import type { Call } from "../overloads/arguments.js";
import type { Choice } from "../overloads/choose.js";
import { eponymousFunctions, instantiatePending } from "../templates/explicit-instances.js";
import { callMeaning } from "./calls.js";

/** What the code does with a name. `typeof` calls only what is marked `@property`. */
export type Usage =
  | { readonly kind: "symbol" | "value" | "typeof" | "address" }
  | { readonly kind: "call"; readonly call: Call; readonly discarded?: boolean }
  | { readonly kind: "assign"; readonly value: Operand };

export interface Applied {
  readonly result: Meaning;
  /** Set when it calls something. */
  readonly call?: Call | undefined;
  readonly choice?: Choice | undefined;
  /** The members that a type's or an object's name led to: its constructors or its `opCall`. */
  readonly implicit?: Overloads | undefined;
  /** A setter took the assigned value. */
  readonly assigned?: boolean;
  /** Then, what the getter would have given to assign to. */
  readonly getter?: () => Applied;
  /** Set when the address of a function is taken. */
  readonly address?: AddressChoice;
}

/** A call that was served by the constructors or the `opCall` of what it names. */
export function through(implicit: Overloads, { call, choice, result: own }: Applied, result = own): Applied {
  return { result, call, choice, implicit };
}

const noArguments: Call = { arguments: [] };

function hasProperty({ sets }: Overloads): boolean {
  return merged(sets).some(({ symbol }) => {
    if (symbol.attributes.flags & Flag["@property"]) return true;
    const functions = symbol.kind === "template" ? eponymousFunctions(symbol) : [];
    return functions.some(({ attributes }) => attributes.keywords.includes("@property"));
  });
}

function assignThrough(meaning: Meaning, value: Operand, prefix: Call, context: Context, thorough: boolean): Applied {
  const setter = callMeaning(meaning, { ...prefix, arguments: [...prefix.arguments, { value }] }, context, true);
  if (setter.result.kind !== "failure") {
    const getter = (): Applied => callMeaning(meaning, prefix, contextIn(context.scope, { speculative: true }), true);
    return { assigned: true, getter, ...setter };
  }
  const getter = callMeaning(meaning, prefix, context, thorough);
  return isProblem(getter.result) || (getter.result.kind === "value" && getter.result.lvalue)
    ? getter
    : { assigned: true, ...setter };
}

/** Uses what a name means. `prefix` holds the receiver of a UFCS call. */
export function apply(meaning: Meaning, usage: Usage, context: Context, thorough: boolean, prefix?: Call): Applied {
  if (usage.kind === "call") {
    const { call } = usage;
    const joined = prefix && {
      arguments: [...prefix.arguments, ...call.arguments],
      uncounted: prefix.uncounted ?? call.uncounted,
    };
    return callMeaning(meaning, joined ?? call, context, thorough, usage.discarded);
  }
  if (!prefix && meaning.kind !== "overloads") return { result: meaning };
  if (usage.kind === "assign") return assignThrough(meaning, usage.value, prefix ?? noArguments, context, thorough);
  if (prefix || meaning.kind !== "overloads") return callMeaning(meaning, prefix ?? noArguments, context, thorough);
  if (usage.kind === "symbol") return { result: meaning };
  if (usage.kind === "address") return takeAddress(meaning, context);
  if (usage.kind === "typeof" && !hasProperty(meaning)) {
    const instantiated = instantiatePending(meaning, context);
    return instantiated === meaning || instantiated.kind === "failure"
      ? { result: meaning }
      : apply(instantiated, usage, context, thorough);
  }
  return callMeaning(meaning, noArguments, context, thorough);
}

/** A function named without parentheses is called. */
export function settle(meaning: Meaning, context: Context): Meaning {
  return meaning.kind === "overloads" ? callMeaning(meaning, noArguments, context, false).result : meaning;
}
