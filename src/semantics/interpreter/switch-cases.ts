import type { CaseStatement, DeclarationStatement, Statement } from "../../syntax/ast/index.js";
import { parseStatementMixin } from "../../syntax/mixins.js";
import { statementsOf } from "../bodies/locals.js";
import { conditionHolds } from "../compile-time/conditions.js";
import { mixinText, scopeOfMixin } from "../compile-time/string-mixins.js";
import { unroll } from "../compile-time/unrolling.js";
import { contextIn } from "../model/context.js";
import type { Scope } from "../model/scope.js";
import { abandon, sureTruth } from "./abandon.js";
import { runningWith } from "./cells.js";

/** A `case` or `default`, and what runs from there to the next. */
export interface Case {
  readonly label: CaseStatement | undefined;
  readonly statements: readonly Statement[];
  readonly scope: Scope;
  /** A plain `break` would leave the unrolled `foreach` around it, and not the `switch`. */
  readonly isInLoop: boolean;
}

function holdsCase(statement: Statement, scope: Scope): boolean {
  switch (statement.kind) {
    case "case":
      return true;
    case "block":
      return statement.statements.some((inner) => holdsCase(inner, scope));
    case "foreach":
    case "with":
      return holdsCase(statement.body, scope);
    case "conditionalStatement":
      return [...statement.whenTrue, ...statement.whenFalse].some((inner) => holdsCase(inner, scope));
    case "declaration":
      return mixedIn(statement, scope)?.statements.some((inner) => inner.kind === "case") ?? false;
    default:
      return false;
  }
}

/** A mixin whose text cannot be told here may need the variables of its case, and is left to run there. */
function mixedIn(
  { declarations: [first] }: DeclarationStatement,
  scope: Scope,
): Pick<Case, "statements" | "scope"> | undefined {
  const text = first?.kind === "stringMixin" ? mixinText(first.arguments, contextIn(scope)) : undefined;
  if (!first || typeof text !== "string") return undefined;
  return { statements: parseStatementMixin(text), scope: scopeOfMixin(scope, first, text) };
}

/** The cases of a `switch` in order, with those that loops, conditions and mixins make. */
export function casesOf(
  statements: readonly Statement[],
  scope: Scope,
  isInLoop = false,
  label?: CaseStatement,
): Case[] {
  const count = statements.findIndex((statement) => holdsCase(statement, scope));
  const own = { label, statements: count < 0 ? statements : statements.slice(0, count), scope, isInLoop };
  const rest = count < 0 ? [] : statements.slice(count);
  // The later cases would not see what is declared before them.
  if (rest.length && own.statements.some(({ kind }) => kind === "declaration")) abandon();
  return [own, ...rest.flatMap((statement) => casesIn(statement, scope, isInLoop))];
}

function casesIn(statement: Statement, scope: Scope, isInLoop: boolean): Case[] {
  if (!holdsCase(statement, scope)) return [{ label: undefined, statements: [statement], scope, isInLoop }];
  switch (statement.kind) {
    case "case":
      return casesOf(statement.statements, scope, isInLoop, statement);
    case "with":
      return casesOf(statementsOf(statement.body), runningWith(statement, scope), isInLoop);
    case "foreach": {
      const scopes = unroll(statement.header, scope, statement.isStatic) ?? abandon();
      if ("kind" in scopes) return abandon(scopes);
      return scopes.flatMap((inner) => casesOf(statementsOf(statement.body), inner, isInLoop || !statement.isStatic));
    }
    case "conditionalStatement": {
      const patterns = scope.nest("local");
      const holds = sureTruth(conditionHolds(statement.condition, contextIn(patterns, { patterns })));
      return casesOf(holds ? statement.whenTrue : statement.whenFalse, patterns, isInLoop);
    }
    case "declaration": {
      const inner = mixedIn(statement, scope) ?? abandon();
      return casesOf(inner.statements, inner.scope, isInLoop);
    }
    default:
      return casesOf(statementsOf(statement), scope, isInLoop);
  }
}
