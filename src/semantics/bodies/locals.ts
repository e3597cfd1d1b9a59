import type { Declaration, Expression, Statement, VariableDeclaration } from "../../syntax/ast/index.js";
import { DeclaredVariable } from "../declarations/variables.js";
import { singleton } from "../lookup/declaration-index.js";
import { MemberTable } from "../lookup/member-table.js";
import { noAttributes, writtenAttributes } from "../model/flags.js";
import type { Unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { symbolBase, type VariableSymbol } from "../model/symbols.js";

export function innerBlock(scope: Scope): Scope {
  return scope.nest("local", { opensBlock: true });
}

export function statementsOf(statement: Statement): readonly Statement[] {
  return statement.kind === "block" ? statement.statements : [statement];
}

/** The scope after a declaration in a function. A variable's own type and initializer do not see it. */
export function declareLocal(
  declaration: Declaration,
  before: Scope,
): { readonly scope: Scope; readonly variable?: VariableSymbol } {
  const scope = before.nest("local");
  if (declaration.kind !== "variable" || declaration.template) {
    scope.table = new MemberTable(scope, singleton(declaration), noAttributes);
    return { scope };
  }
  const { name, nameStart, attributes } = declaration;
  const variable = new DeclaredVariable(
    symbolBase(name, before, nameStart, writtenAttributes(attributes), undefined),
    declaration,
  );
  return { scope: scope.declare(variable), variable };
}

/** Repeats, after `onto`, what was declared from `start` to `end` in a branch that opens no scope. */
export function carryDeclarations(start: Scope, end: Scope, onto: Scope, doubt: Unknown | undefined): Scope {
  const declaring: Scope[] = [];
  for (let scope: Scope | undefined = end; scope && scope !== start; scope = scope.parent) {
    if (scope.table || scope.symbols || scope.open) declaring.unshift(scope);
  }
  return declaring.reduce((outer, original) => {
    const copy = outer.nest("local");
    copy.table = original.table;
    copy.symbols = original.symbols;
    copy.open = original.open;
    copy.doubt = original.doubt ?? doubt;
    return copy;
  }, onto);
}

/** The expression of an `if` or a `with`, or the name of the variable that it declares. */
export function nameOfHead(head: Expression | VariableDeclaration): Expression {
  if (head.kind !== "variable") return head;
  const { name, nameStart, start, end } = head;
  return { kind: "name", name, nameStart, start, end };
}
