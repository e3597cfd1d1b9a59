import type { BasicTypeName } from "../../syntax/ast/index.js";
import type { Meaning } from "../model/meanings.js";
import { typeMeaning } from "../model/meanings.js";
import { unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { basic } from "../model/types.js";

const integers: Readonly<Partial<Record<string, BasicTypeName>>> = {
  clong: "long",
  culong: "ulong",
  clonglong: "long",
  culonglong: "ulong",
  machine_int: "long",
  machine_uint: "ulong",
  pointer_int: "long",
  pointer_uint: "ulong",
};

/** What GDC declares itself, on which its druntime builds C's `long`. */
export function gccBuiltin(name: string, { module, file }: Scope): Meaning {
  const integer = integers[name.slice("__builtin_".length)];
  if (!integer) return unknown(`${name} is built into the compiler`);
  const isNarrow = name.endsWith("long") && !name.endsWith("longlong") && module.program.isVersionSet("Windows", file);
  const narrowed = integer === "long" ? "int" : "uint";
  return typeMeaning(basic(isNarrow ? narrowed : integer));
}
