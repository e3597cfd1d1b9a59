import { constantOf, sameConstant } from "../compile-time/constants.js";
import { entriesOf } from "../compile-time/maps.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import type { Constant, MapConstant, Value } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import { isArrayLike, sizeType } from "../model/types.js";
import { abandon, sure, sureInteger, sureValue } from "./abandon.js";
import { countedValues, elementsOf } from "./cells.js";
import type { Model, ModelCall } from "./model-call.js";
import { assignTo, callPredicate, listOf, predicateHolds, usesEquality } from "./model-call.js";

type ListModel = (elements: Value[], call: ModelCall) => Constant;

/** A range is held as the list of its elements. */
function onList(model: ListModel): Model {
  return (call) => model(elementsOf(sureValue(call.given[0]), call.symbol.scope), call);
}

function areEqual(first: Value | undefined, second: Value): boolean {
  return first !== undefined && sameConstant(sure(constantOf(first)), sure(constantOf(second)));
}

/** A needle is one element, or a run of them. */
function runOf(needle: Value, [element]: readonly Value[], scope: Scope): Value[] {
  const isRun = isArrayLike(needle.type) && !(element && fits(valueFit(needle, element.type)) === true);
  return isRun ? elementsOf(needle, scope) : [needle];
}

/** `answer` gets the positions at which the one needle, or the predicate, matches, and the last one possible. */
function search(answer: (positions: number[], last: number) => number | boolean): Model {
  return onList((elements, { symbol, given: [, needle, ...rest] }) => {
    if (rest.length || (needle && !usesEquality(symbol))) abandon();
    const run = needle && runOf(needle, elements, symbol.scope);
    const last = elements.length - (run?.length ?? 1);
    const matchesAt = (start: number): boolean =>
      run
        ? run.every((each, at) => areEqual(elements[start + at], each))
        : predicateHolds(symbol, sureValue(elements[start]));
    return BigInt(answer(Array.from({ length: Math.max(0, last + 1) }, (_, start) => start).filter(matchesAt), last));
  });
}

const join = onList((parts, { symbol: { scope }, given: [, separator] }) => {
  const lists = parts.map((part) => elementsOf(part, scope));
  const between = separator ? runOf(separator, lists.flat(), scope) : [];
  return listOf(lists.flatMap((list, at) => (at ? [...between, ...list] : list)));
});

const iota: Model = ({ given }) => {
  const [first = 0, end, step] = given.map(sureInteger);
  return listOf(end === undefined ? countedValues(0, first, sizeType) : countedValues(first, end, sizeType, step));
};

const sort = onList((elements, { symbol, given: [original] }) => {
  const order = (first: Value, second: Value): number =>
    predicateHolds(symbol, first, second) ? -1 : Number(predicateHolds(symbol, second, first));
  const sorted = listOf(elements.sort(order));
  if (original?.lvalue && original.symbol?.role !== "constant") assignTo(original, sorted);
  return sorted;
});

function repeated(elements: readonly Value[], count: Value | undefined): Constant {
  return listOf(countedValues(0, sureInteger(count), sizeType).flatMap(() => elements));
}

function onEntries(model: (entries: MapConstant["entries"]) => Constant): Model {
  return ({ given: [map] }) => {
    const entries = entriesOf(constantOf(sureValue(map)));
    return "kind" in entries ? abandon(entries) : model(entries);
  };
}

const same: Model = ({ given: [value] }) => sure(constantOf(sureValue(value)));

/** Functions of Phobos and druntime on arrays and ranges, by qualified name. */
export const rangeModels: Readonly<Record<string, Model>> = {
  "object.dup": same,
  "object.idup": same,
  "object.keys": onEntries((entries) => entries.map(([key]) => key)),
  "object.values": onEntries((entries) => entries.map(([, value]) => value)),
  "object.byKey": onEntries((entries) => entries.map(([key]) => key)),
  "object.byValue": onEntries((entries) => entries.map(([, value]) => value)),
  "object.reserve": () => 0n,
  "std.exception.assumeUnique": same,
  "std.array.array": onList(listOf),
  "std.array.join": join,
  "std.array.replicate": onList((elements, { given }) => repeated(elements, given[1])),
  "std.range.iota": iota,
  "std.range.only": ({ given }) => listOf(given),
  "std.range.repeat": ({ given: [value, count] }) => repeated([sureValue(value)], count),
  "std.range.retro": onList((elements) => listOf(elements.reverse())),
  "std.range.stride": onList((elements, { given: [, step] }) =>
    listOf(elements.filter((_, at) => at % (sureInteger(step) || abandon()) === 0)),
  ),
  "std.range.chain": ({ given, symbol }) => listOf(given.flatMap((range) => elementsOf(range, symbol.scope))),
  "std.algorithm.iteration.joiner": join,
  "std.algorithm.iteration.map": onList((elements, { symbol }) =>
    listOf(elements.map((each) => callPredicate(symbol, [each]))),
  ),
  "std.algorithm.iteration.filter": onList((elements, { symbol }) =>
    listOf(elements.filter((each) => predicateHolds(symbol, each))),
  ),
  "std.algorithm.iteration.uniq": onList((elements, { symbol }) =>
    listOf(elements.filter((each, at) => !at || !predicateHolds(symbol, sureValue(elements[at - 1]), each))),
  ),
  "std.algorithm.sorting.sort": sort,
  "std.algorithm.searching.all": onList((elements, { symbol }) =>
    BigInt(elements.every((each) => predicateHolds(symbol, each))),
  ),
  "std.algorithm.searching.any": search((positions) => positions.length > 0),
  "std.algorithm.searching.canFind": search((positions) => positions.length > 0),
  "std.algorithm.searching.countUntil": search(([first = -1]) => first),
  "std.algorithm.searching.startsWith": search((positions) => positions.includes(0)),
  "std.algorithm.searching.endsWith": search((positions, last) => positions.includes(last)),
};
