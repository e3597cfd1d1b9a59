import type { BasicTypeName } from "../../syntax/ast/index.js";
import { parseDeclarationMixin } from "../../syntax/mixins.js";
import { scopeOfMixin } from "../compile-time/string-mixins.js";
import { queryByName } from "../engine/query.js";
import { noAttributes } from "../model/flags.js";
import type { Meaning } from "../model/meanings.js";
import { typeMeaning } from "../model/meanings.js";
import { unknown } from "../model/problems.js";
import { moduleScopeOf, type Scope } from "../model/scope.js";
import { aggregateSymbol, symbolBase } from "../model/symbols.js";
import { aggregateType, basic, pointerTo, staticArrayOf } from "../model/types.js";
import type { Program } from "../program.js";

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

const argumentCursor = "struct __va_list_tag { uint gp_offset, fp_offset; void* overflow_arg_area, reg_save_area; }";

const argumentLists = queryByName((_program: Program, _name: string, scope: Scope) => argumentList(scope));

/** C's `va_list`, as the x86-64 calling conventions of Windows and System V define it. */
function argumentList(scope: Scope): Meaning {
  if (scope.module.program.isVersionSet("Windows")) return typeMeaning(pointerTo(basic("char")));
  const [declaration] = parseDeclarationMixin(argumentCursor);
  if (declaration?.kind !== "aggregate") return unknown("va_list is built into the compiler");
  const inside = scopeOfMixin(moduleScopeOf(scope), { start: 0, end: 0 }, argumentCursor);
  const base = symbolBase(declaration.name, inside, declaration.nameStart, noAttributes, undefined);
  return typeMeaning(staticArrayOf(aggregateType(aggregateSymbol(base, declaration)), 1));
}

/** What GDC declares itself, on which its druntime builds C's `long` and `va_list`. */
export function gccBuiltin(name: string, scope: Scope): Meaning {
  const { module } = scope;
  if (name === "__builtin_va_list") return argumentLists(module.program, name, scope);
  const integer = integers[name.slice("__builtin_".length)];
  if (!integer) return unknown(`${name} is built into the compiler`);
  const isNarrow = name.endsWith("long") && !name.endsWith("longlong") && module.program.isVersionSet("Windows");
  const narrowed = integer === "long" ? "int" : "uint";
  return typeMeaning(basic(isNarrow ? narrowed : integer));
}
