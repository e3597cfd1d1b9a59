import { fits } from "../conversions/levels.js";
import { typeFit } from "../conversions/type-conversions.js";
import { typeOfFunction } from "../declarations/functions.js";
import { needsThis } from "../declarations/variables.js";
import type { Applied } from "../expressions/application.js";
import type { Context } from "../model/context.js";
import { Flag } from "../model/flags.js";
import { merged } from "../model/lists.js";
import type { Overloads, Value } from "../model/meanings.js";
import { valueOfType } from "../model/meanings.js";
import type { Unknown } from "../model/problems.js";
import { failure, isProblem, unknown } from "../model/problems.js";
import { enclosingFunction } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { delegateOf, pointerTo, unqualified } from "../model/types.js";
import { instantiatePending } from "../templates/explicit-instances.js";

const unexpected = unknown("it is not known which overload's address is expected");

/** `&f` is the address of the overload whose type is expected, which only the code around it tells. */
export class AddressChoice {
  private expected: Type | undefined;

  constructor(readonly addresses: readonly Value[]) {}

  expect(type: Type): void {
    this.expected ??= type;
  }

  /** The overloads that it may be, and why there are several. */
  left(): { readonly symbols: readonly FunctionSymbol[]; readonly doubt: Unknown | undefined } {
    const { addresses, expected } = this;
    const fitting = expected ? addresses.filter(({ type }) => fits(typeFit(type, expected)) !== false) : [];
    const exact = expected && fitting.find(({ type }) => unqualified(type).key === unqualified(expected).key);
    const left = exact ? [exact] : fitting.length ? fitting : addresses;
    return { symbols: left.flatMap(({ callee }) => callee ?? []), doubt: left.length > 1 ? unexpected : undefined };
  }
}

export function takeAddress(named: Overloads, context: Context): Applied {
  const overloads = instantiatePending(named, context);
  if (overloads.kind !== "overloads") return { result: overloads };
  const { sets, receiver, name, open } = overloads;
  const addresses: Value[] = [];
  for (const { symbol, doubt } of merged(sets)) {
    if (symbol.kind !== "function") continue;
    const type = doubt ?? typeOfFunction(symbol);
    if (isProblem(type)) return { result: type, call: { arguments: [] } };
    const isNested = !(symbol.attributes.flags & Flag.static) && enclosingFunction(symbol.scope) !== undefined;
    const pointer = isNested || (receiver && needsThis(symbol)) ? delegateOf(type) : pointerTo(type);
    addresses.push(valueOfType(pointer, { callee: symbol }));
  }
  const [first] = addresses;
  if (open || !first) return { result: open ?? failure(`the template ${name} has no address`) };
  const address = new AddressChoice(addresses);
  const result: Value =
    addresses.length > 1 ? valueOfType(first.type, { form: { kind: "overloaded", choice: address } }) : first;
  return { result, call: { arguments: [] }, address };
}
