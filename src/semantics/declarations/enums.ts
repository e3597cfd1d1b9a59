import type { EnumDeclaration, EnumMember } from "../../syntax/ast/index.js";
import { convertConstant } from "../compile-time/constants.js";
import { lazy, query } from "../engine/query.js";
import { evaluateType, evaluateValue } from "../expressions/evaluate.js";
import type { MemberTable } from "../lookup/member-table.js";
import { contextIn } from "../model/context.js";
import { noAttributes } from "../model/flags.js";
import { type Constant, type Meaning, type Operand, rvalue, valueOfType } from "../model/meanings.js";
import { circular, isProblem, type Problem, type Unknown, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { type DSymbol, type EnumSymbol, type SymbolBase, symbolBase, type VariableSymbol } from "../model/symbols.js";
import { enumType, intType, qualified, type Type } from "../model/types.js";

const unknownMember = unknown("an enum member's value is not known");

/** The member's own initializer, or the nearest earlier one plus the distance to it. */
function computeMember(members: readonly EnumMember[], position: number, scope: Scope): Operand {
  let anchor = position;
  while (anchor >= 0 && !members[anchor]?.value) anchor--;
  const written = members[anchor]?.value;
  if (!written) return rvalue(intType, BigInt(position));
  const value = evaluateValue(written, contextIn(scope, { execute: true }));
  if (anchor === position || value.kind !== "value") return value;
  return rvalue(
    value.type,
    typeof value.constant === "bigint" ? value.constant + BigInt(position - anchor) : unknownMember,
  );
}

function memberSymbol(
  base: SymbolBase,
  members: readonly EnumMember[],
  position: number,
  typeOf: (computed: () => Operand) => Type | Problem,
): VariableSymbol {
  const computed = lazy(() => computeMember(members, position, base.scope));
  const meaning = lazy((): Meaning => {
    const type = typeOf(computed);
    return isProblem(type) ? type : valueOfType(type, { symbol });
  });
  const constant = lazy((): Constant | Unknown => {
    const value = computed();
    const member = meaning();
    return value.kind === "value" && member.kind === "value" ? convertConstant(value, member.type) : unknownMember;
  });
  const symbol: VariableSymbol = {
    kind: "variable",
    role: "constant",
    declaration: undefined,
    meaning,
    constant,
    ...base,
  };
  return symbol;
}

function typeOfOperand(operand: Operand): Type | Problem {
  return operand.kind === "lambda" ? unknownMember : operand.kind === "value" ? operand.type : operand;
}

export function anonymousEnumMember(base: SymbolBase, declaration: EnumDeclaration, table: MemberTable): DSymbol[] {
  const { members } = declaration;
  const position = members.findIndex((member) => member.name === base.name);
  const member = members[position];
  if (!member) return [];
  const written = member.type ?? declaration.base;
  const located = { ...base, offset: table.scope.placeOf(member.nameStart) };
  return [
    memberSymbol(located, members, position, (computed) =>
      written ? evaluateType(written, contextIn(base.scope)) : typeOfOperand(computed()),
    ),
  ];
}

function createMembers(symbol: EnumSymbol): ReadonlyMap<string, DSymbol> {
  const scope = symbol.scope.nest("parameters", { owner: symbol });
  const { members } = symbol.declaration;
  const type = enumType(symbol);
  const symbols = members.map(({ name, nameStart }, position) =>
    memberSymbol(symbolBase(name, scope, nameStart, noAttributes, undefined), members, position, () => type),
  );
  scope.symbols = symbols;
  return new Map(symbols.map((member) => [member.name, member]));
}

export const enumMembers: (symbol: EnumSymbol) => ReadonlyMap<string, DSymbol> = query(createMembers);

/** The type after the colon, or else that of the first member. */
export const enumBase: (symbol: EnumSymbol) => Type | Problem = query(
  ({ declaration: { base, members }, scope }: EnumSymbol): Type | Problem => {
    if (base) return evaluateType(base, contextIn(scope));
    const first = members[0]?.value;
    return first ? typeOfOperand(evaluateValue(first, contextIn(scope))) : intType;
  },
  { onCycle: () => circular },
);

/** The type behind any number of enums. */
export function baseTypeOf(type: Type): Type | Problem {
  let current: Type | Problem = type;
  for (let depth = 0; current.kind === "enum"; depth++) {
    const base: Type | Problem = depth > 16 ? circular : enumBase(current.symbol);
    current = isProblem(base) ? base : qualified(base, current.qualifiers);
  }
  return current;
}
