import { constantOf } from "../compile-time/constants.js";
import { concatenate } from "../compile-time/folding.js";
import { initialConstant } from "../compile-time/initial-values.js";
import { forceConstant } from "../declarations/variables.js";
import type { Constant, Value } from "../model/meanings.js";
import { isStructConstant, rvalue } from "../model/meanings.js";
import type { Type } from "../model/types.js";
import { instanceBehind } from "../templates/deduction.js";
import { abandon, sure, sureValue } from "./abandon.js";
import type { Model } from "./model-call.js";
import { assignTo } from "./model-call.js";

/** An `Appender` is held as a struct with this one field. */
const field = "data";

function arrayTypeOf({ type }: Value): Type {
  const instance = instanceBehind({ kind: "type", type });
  const [array] = instance?.template.name === "Appender" ? instance.arguments : [];
  return array?.kind === "type" ? array.type : abandon();
}

function dataOf(appender: Value | undefined): Value {
  const object = sureValue(appender);
  const constant = sure(constantOf(object));
  const type = arrayTypeOf(object);
  return rvalue(type, (isStructConstant(constant) ? constant.fields.get(field) : undefined) ?? initialConstant(type));
}

function holding(data: Constant): Constant {
  return { kind: "struct", fields: new Map([[field, data]]) };
}

export function appendTo(appender: Value | undefined, item: Value | undefined): null {
  const data = dataOf(appender);
  const joined = concatenate(data, forceConstant(sureValue(item)), data.type);
  return assignTo(appender, holding(sure(joined ?? abandon())));
}

const put: Model = ({ receiver, given: [item] }) => appendTo(receiver, item);
const data: Model = ({ receiver }) => sure(constantOf(dataOf(receiver)));

export const appenderModels: Readonly<Record<string, Model>> = {
  "std.array.appender": ({ given }) => (given.length ? abandon() : holding(null)),
  "std.array.Appender.put": put,
  "std.array.Appender.opOpAssign": put,
  "std.array.Appender.data": data,
  "std.array.Appender.opSlice": data,
  "std.array.Appender.reserve": () => null,
  "std.range.primitives.put": ({ given: [appender, item] }) => appendTo(appender, item),
};
