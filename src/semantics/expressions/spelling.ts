import type { BasicTypeName } from "../../syntax/ast/index.js";
import { constantOf } from "../compile-time/constants.js";
import type { Meaning, Value } from "../model/meanings.js";
import { meaningName } from "../model/names.js";
import type { Unknown } from "../model/problems.js";
import { dependent, unknown } from "../model/problems.js";
import { isVague } from "../templates/argument-keys.js";

const unspelled = unknown("its spelling is not known");

const integerForms: Readonly<Partial<Record<BasicTypeName, (digits: bigint) => string>>> = {
  bool: (digits) => String(digits === 1n),
  int: (digits) => `${digits}`,
  uint: (digits) => `${digits}u`,
  long: (digits) => `${digits}L`,
  ulong: (digits) => `${digits}LU`,
  byte: (digits) => `cast(byte)${digits}`,
  ubyte: (digits) => `cast(ubyte)${digits}u`,
  short: (digits) => `cast(short)${digits}`,
  ushort: (digits) => `cast(ushort)${digits}u`,
};

function spellValue(value: Value): string | undefined {
  const { symbol, type } = value;
  if (symbol && (symbol.role !== "constant" || symbol.scope.owner.kind === "enum")) return symbol.name;
  const constant = constantOf(value);
  if (typeof constant === "string") return /^[\w .,]*$/.test(constant) ? `"${constant}"` : undefined;
  return typeof constant === "bigint" && type.kind === "basic" ? integerForms[type.name]?.(constant) : undefined;
}

/** The value of `.stringof`. */
export function spellingOf(holder: Meaning): string | Unknown {
  if (holder.kind === "value") return spellValue(holder) ?? unspelled;
  if (isVague(holder)) return dependent;
  if (holder.kind === "sequence" && holder.items.every(({ kind }) => kind === "type"))
    return meaningName(holder, "plain");
  if (holder.kind !== "package")
    return holder.kind === "type" || holder.kind === "instance" ? meaningName(holder, "plain") : unspelled;
  const { name, from } = holder;
  const isModule = holder.module ?? from.module.program.findModule(name, from.file);
  return `${isModule ? "module" : "package"} ${name.slice(name.lastIndexOf(".") + 1)}`;
}
