import type { Expression } from "../../syntax/ast/index.js";
import { fits } from "../conversions/levels.js";
import { substituteInout } from "../conversions/qualifiers.js";
import { directFit } from "../conversions/type-conversions.js";
import { valueFit } from "../conversions/value-conversions.js";
import { parametersOf } from "../declarations/functions.js";
import { hasCopyConstructor, hasMoveConstructor } from "../declarations/type-facts.js";
import { forwardsOf, Link } from "../expressions/alias-this.js";
import type { Applied } from "../expressions/application.js";
import type { Context } from "../model/context.js";
import { contextIn } from "../model/context.js";
import { Flag } from "../model/flags.js";
import type { Operand, Value } from "../model/meanings.js";
import { lvalue, typeMeaning } from "../model/meanings.js";
import type { Unknown } from "../model/problems.js";
import { isProblem } from "../model/problems.js";
import type { Type } from "../model/types.js";
import { isArrayLike, isClassType, isStructType, unqualified } from "../model/types.js";
import type { CallArgument } from "../overloads/arguments.js";
import { copiedPart } from "./memberwise.js";
import { wantsOperation } from "./methods.js";
import { OperationSite } from "./operation-site.js";
import type { Place } from "./places.js";
import { placeOf } from "./places.js";
import type { Way } from "./ways.js";
import { mayHaveMember, waysAlong, waysBy } from "./ways.js";

/** The ways in which a value makes a struct, as in `S s = a` and `cast(S) a`. Any constructor rules out `opCall`. */
export function constructionWays(type: Type, given: CallArgument): Way[] {
  if (!isStructType(type)) return [];
  const made = new Link(lvalue(type));
  return [...waysBy(made, "this", [given], { isFinal: true }), ...waysBy(made, "opCall", [given])];
}

/** A postblit goes before a copy constructor. */
function copyWays(from: Value, to: Type): Way[] {
  const made = new Link(lvalue(unqualified(to)));
  const constructs = hasCopyConstructor(to) === true ? waysBy(new Link(lvalue(to)), "this", [{ value: from }]) : [];
  return [...waysBy(made, "__postblit", []), ...constructs];
}

function recordCopy(value: Value, to: Type, written: Expression, context: Context): void {
  if (!wantsOperation(context, "copy")) return;
  const part = copiedPart(value.type);
  const site = new OperationSite("copy", placeOf(written), [value], context, () => copyWays(value, to));
  const isOwn = part?.kind === "aggregate" && unqualified(part).key === unqualified(value.type).key;
  const offer = isOwn ? site.first(copyWays(value, to)) : undefined;
  if (offer) offer.accept();
  else site.generated(isOwn ? undefined : part, (field) => copyWays(field, field.type));
}

/** Only `__rvalue(a)` leaves an object to be moved from. Any other temporary is made in its place. */
function recordMove(value: Value, to: Type, written: Expression, context: Context): void {
  const ways = (): Way[] => (hasMoveConstructor(to) === true ? waysBy(new Link(lvalue(to)), "this", [{ value }]) : []);
  const site = new OperationSite("copy", placeOf(written), [value], context, ways);
  if (!site.first(ways())?.accept()) site.builtIn();
}

/** Records the last `alias this` function between an object and the first link that `serves`, and gives that link. */
export function recordConversion(
  object: Value,
  written: Expression,
  context: Context,
  serves: (value: Value) => boolean,
): Value | undefined {
  if (serves(object)) return object;
  for (const link of forwardsOf(object)) {
    if (link.meaning.kind !== "value" || !serves(link.meaning)) continue;
    const ways = (): Iterable<Way> => waysAlong(new Link(object), () => []);
    if (link.lastCall()) new OperationSite("conversion", placeOf(written), [object], context, ways).builtIn(link);
    return link.meaning;
  }
  return undefined;
}

/** How a value gets to where a type is expected. */
type Passing = "reference" | "value" | "initialiser";

/** Records the calls that bring a value to a parameter, a variable or a caller: a conversion, then a copy or a move. */
export function recordTransfer({ value, written }: CallArgument, to: Type, passing: Passing, outer: Context): void {
  if (!outer.recorder || !written || value.kind !== "value") return;
  if (value.form?.kind === "overloaded") value.form.choice.expect(to);
  if (!isStructType(value.type) && !isClassType(value.type)) return;
  const context = contextIn(outer.scope, { recorder: outer.recorder, speculative: outer.speculative });
  const arrived = recordConversion(value, written, context, ({ type }) => fits(directFit(type, to)) !== false);
  if (!arrived || passing === "reference" || !isStructType(arrived.type)) return;
  if (arrived.lvalue) recordCopy(arrived, to, written, context);
  else if (passing === "initialiser" && arrived.form?.kind === "moved") recordMove(arrived, to, written, context);
}

/** `S s = a` constructs only what it cannot copy or convert. */
export function needsConstruction(type: Type, value: Operand): boolean {
  if (!isStructType(type) || value.kind === "failure") return false;
  if (value.kind === "value" && unqualified(value.type).key === unqualified(type).key) return false;
  return value.kind === "unknown" || fits(valueFit(value, type)) === false;
}

/** A value of unknown type is most often the struct itself, so it is no site unless the struct could be made of it. */
export function recordConstruction(site: OperationSite, type: Type, given: CallArgument, doubt?: Unknown): boolean {
  const ways = constructionWays(type, given);
  if (!ways.some(({ object, name }) => mayHaveMember(object, name))) return false;
  if (given.value.kind !== "unknown") return site.first(ways)?.accept(doubt) !== undefined;
  site.undecided(given.value);
  return true;
}

/** Records what initialising a variable, a field or an element calls. */
export function recordInitialisation(type: Type, given: CallArgument, place: Place, outer: Context): void {
  const { scope, recorder, speculative } = outer;
  const { value, written } = given;
  if (!recorder) return;
  const context = contextIn(scope, { recorder, speculative });
  if (needsConstruction(type, value)) {
    const site = new OperationSite("construction", place, [typeMeaning(type), value], context, () =>
      constructionWays(type, given),
    );
    recordConstruction(site, type, given);
  } else if (written?.kind === "array" && isArrayLike(type) && value.kind === "value" && value.form?.kind === "array") {
    const { elements } = value.form;
    for (const [at, { value: element }] of elements.length === written.elements.length
      ? written.elements.entries()
      : []) {
      const operand = elements[at];
      if (operand) recordInitialisation(type.element, { value: operand, written: element }, placeOf(element), context);
    }
  } else recordTransfer(given, type, "initialiser", context);
}

/** Records what passing its arguments to the chosen function calls. */
export function recordArguments({ call, choice }: Applied, context: Context): void {
  const winner = context.recorder && choice?.status === "chosen" ? choice.left[0] : undefined;
  if (!call || !winner?.symbol || call.uncounted) return;
  const { parameters, variadic } = parametersOf(winner.symbol);
  let position = 0;
  for (const argument of call.arguments) {
    if (argument.name !== undefined) position = parameters.findIndex(({ name }) => name === argument.name);
    const isSpread = variadic === "typesafe" && position >= parameters.length - 1;
    const { type, flags = 0 } = (isSpread ? parameters.at(-1) : parameters[position++]) ?? {};
    if (!type || isProblem(type) || (argument.value.kind === "value" && argument.value.type.kind === "basic")) continue;
    const wanted = substituteInout(isSpread && isArrayLike(type) ? type.element : type, winner.inout);
    recordTransfer(argument, wanted, flags & (Flag.ref | Flag.out) ? "reference" : "value", context);
  }
}
