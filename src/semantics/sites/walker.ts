import type { Declaration, Expression, Span } from "../../syntax/ast/index.js";
import type { Obligation } from "../bodies/layout.js";
import { obligationsOf } from "../bodies/layout.js";
import { evaluateVariable, fulfil } from "../bodies/obligations.js";
import { parameterScope } from "../bodies/parameter-scope.js";
import { tableOfAggregate } from "../declarations/aggregates.js";
import { enumMembers } from "../declarations/enums.js";
import { evaluate, evaluateSymbolic } from "../expressions/evaluate.js";
import type { Entry } from "../lookup/declaration-index.js";
import { declaredNames } from "../lookup/declaration-index.js";
import type { MemberTable } from "../lookup/member-table.js";
import type { Context } from "../model/context.js";
import type { Unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { AggregateSymbol, DSymbol, FunctionSymbol, Instance, TemplateSymbol } from "../model/symbols.js";
import { mixedInInstance } from "../templates/template-mixins.js";
import { placedUse } from "./mixed-in-uses.js";
import { neededParts } from "./needed-parts.js";
import type { Recorder, Use } from "./recorder.js";

export interface Visitor {
  touches(span: Span, scope: Scope): boolean;
  /** Where the wanted sites are, if all of them have written names. */
  offsets?(scope: Scope): readonly number[] | undefined;
  wants(name: string): boolean;
  record(use: Use, isConditional: boolean): void;
  /** The visitor decides which of a template's instances are walked. */
  template(symbol: TemplateSymbol): void;
  /** Code that it touches is missing, as when a string mixin depends on a template's arguments. */
  gap?(scope: Scope): void;
  aggregate?(symbol: AggregateSymbol): void;
  /** No expression is evaluated but those that decide what is declared. */
  readonly declarationsOnly?: boolean;
}

/** Evaluates the code that a visitor's filter touches, and tells it of each use of a name. */
export class Walker implements Recorder {
  private readonly entered = new Set<DSymbol | MemberTable>();
  private readonly literals: DSymbol[] = [];
  /** The undecided conditions around the code being walked. */
  private conditions = 0;

  constructor(private readonly visitor: Visitor) {}

  wants(name: string): boolean {
    return this.visitor.wants(name);
  }

  record(use: Use): void {
    this.visitor.record(placedUse(use), this.conditions > 0);
  }

  unexpanded(mixin: Span, scope: Scope): void {
    if (this.visitor.touches(mixin, scope)) this.visitor.gap?.(scope);
  }

  enter(symbol: DSymbol): void {
    this.literals.push(symbol);
  }

  private attempt<Result>(scope: Scope, work: (context: Context) => Result): Result {
    scope.module.program.renewBudget();
    const result = work({ scope, recorder: this });
    for (const literal of this.literals.splice(0)) this.symbol(literal);
    return result;
  }

  private under(doubt: Unknown | undefined, walk: () => void): void {
    if (doubt) this.conditions++;
    walk();
    if (doubt) this.conditions--;
  }

  private expressions(
    expressions: readonly (Expression | undefined)[],
    scope: Scope,
    how = evaluateSymbolic,
    extra?: Partial<Context>,
  ): void {
    if (this.visitor.declarationsOnly) return;
    for (const expression of expressions) {
      if (expression && this.visitor.touches(expression, scope))
        this.attempt(scope, (context) => how(expression, { ...context, ...extra }));
    }
  }

  instance(instance: Instance): void {
    const table = instance.table();
    const { header, declaration } = instance.template;
    const outer = table.scope.parent ?? table.scope;
    this.expressions(
      header.parameters.flatMap(({ type, defaultValue }) => [type, defaultValue]),
      outer,
    );
    if (declaration.kind !== "function") this.expressions([header.constraint], outer, evaluate);
    this.table(table);
  }

  table(table: MemberTable): void {
    if (this.entered.has(table)) return;
    this.entered.add(table);
    const { index, scope } = table;
    for (const { condition, outer } of index.conditions) {
      if (condition.kind !== "staticIf" || !this.visitor.touches(condition, scope) || table.holds(outer) === false)
        continue;
      this.expressions([condition.expression], table.scopeOfCondition(condition), evaluate, { execute: true });
    }
    for (const entry of index.all) {
      if (!this.visitor.touches(entry.declaration, scope)) continue;
      const holds = this.attempt(scope, () => table.holds(entry.guard));
      const doubt = typeof holds === "object" ? holds : undefined;
      if (holds) this.under(doubt, () => this.entry(entry, table, doubt));
    }
  }

  private entry(entry: Entry, table: MemberTable, doubt: DSymbol["doubt"]): void {
    const { scope } = table;
    const declaration: Declaration = entry.declaration;
    if ("attributes" in declaration) this.expressions(declaration.attributes.userDefined ?? [], scope);
    switch (declaration.kind) {
      case "import":
      case "aliasThis":
      case "specification":
      case "unparsed":
      case "group":
      case "conditionalDeclaration":
        return;
      case "staticAssert":
        this.expressions(declaration.arguments.slice(0, 1), scope, evaluate);
        return;
      case "aliasAssignment":
        this.expressions([declaration.target], scope);
        return;
      case "stringMixin":
      case "staticForeachDeclaration": {
        const isMixin = declaration.kind === "stringMixin";
        this.expressions(
          isMixin ? declaration.arguments : [declaration.header.source, declaration.header.upTo],
          scope,
          evaluate,
        );
        const tables = this.attempt(scope, () => table.expand({ ...entry, declaration }));
        if ("kind" in tables) this.unexpanded(declaration, scope);
        else for (const generated of tables) this.table(generated);
        return;
      }
      case "templateMixin": {
        const { target } = declaration;
        const isNamed = target.kind === "name" || target.kind === "member";
        this.expressions(
          isNamed ? [{ ...target, templateArguments: undefined }, ...(target.templateArguments ?? [])] : [target],
          scope,
        );
        this.attempt(scope, () => mixedInInstance({ ...entry, declaration }, table));
        return;
      }
      case "enum":
        this.expressions([declaration.base], scope);
        if (declaration.name) break;
        this.expressions(
          declaration.members.flatMap(({ type, value }) => [type, value]),
          scope,
          evaluate,
        );
        return;
    }
    const isUnittest = declaration.kind === "function" && declaration.role === "unittest";
    if (isUnittest && !scope.module.program.isVersionSet("unittest", scope.file)) return;
    for (const symbol of table.symbolsOf({ entry, doubt }, declaredNames(declaration)[0] ?? "")) this.symbol(symbol);
  }

  private symbol(symbol: DSymbol): void {
    const { declaration, scope } = symbol;
    if (!declaration || this.entered.has(symbol) || !this.visitor.touches(declaration, scope)) return;
    this.entered.add(symbol);
    switch (symbol.kind) {
      case "template":
        this.visitor.template(symbol);
        return;
      case "function":
        this.function(symbol);
        return;
      case "variable":
        if (!this.visitor.declarationsOnly) this.attempt(scope, (context) => evaluateVariable(symbol, context));
        return;
      case "alias":
        this.expressions([declaration.kind === "alias" ? declaration.target : undefined], scope);
        return;
      case "enum": {
        const [first] = enumMembers(symbol).values();
        this.expressions(
          symbol.declaration.members.map(({ value }) => value),
          first?.scope ?? scope,
          evaluate,
        );
        return;
      }
      case "aggregate":
        this.visitor.aggregate?.(symbol);
        this.expressions(symbol.declaration.bases, scope);
        this.table(tableOfAggregate(symbol));
        return;
    }
  }

  /** Where only some sites of a statement are wanted, the rest of it is not evaluated. */
  private fulfil(obligation: Obligation, context: Context): void {
    const offsets = this.visitor.offsets?.(context.scope);
    const parts = offsets && neededParts(obligation, offsets);
    if (!parts) fulfil(obligation, context);
    for (const part of parts ?? []) evaluate(part, { ...context, discarded: part });
  }

  private function(symbol: FunctionSymbol): void {
    const { declaration, scope } = symbol;
    const { returnType, parameters, template, body, contracts = [] } = declaration;
    const written = parameters.flatMap(({ type }) =>
      type?.kind === "name" && type.name.startsWith("__T") ? [] : [type],
    );
    this.expressions([returnType, ...written], scope);
    this.expressions(
      parameters.map(({ defaultValue }) => defaultValue),
      scope,
      evaluate,
    );
    if (template?.constraint && this.visitor.touches(template.constraint, scope))
      this.expressions([template.constraint], parameterScope(symbol), evaluate);
    if (
      ![body, ...contracts.map((contract) => contract.body)].some((part) => part && this.visitor.touches(part, scope))
    )
      return;
    const isTouched = (part: Obligation): boolean => this.visitor.touches(part.span, part.scope);
    scope.module.program.renewBudget();
    for (const obligation of obligationsOf(symbol, isTouched)) {
      if (!isTouched(obligation)) continue;
      this.under(obligation.doubt, () => {
        if (obligation.kind === "declarations") this.table(obligation.table);
        else if (obligation.kind === "gap") this.unexpanded(obligation.span, obligation.scope);
        else if (!this.visitor.declarationsOnly)
          this.attempt(obligation.scope, (context) => this.fulfil(obligation, context));
      });
    }
  }
}
