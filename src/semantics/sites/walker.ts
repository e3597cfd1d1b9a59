import type { Declaration, Expression, Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { declaredNames } from "../../syntax/summary/declared-names.js";
import type { Obligation } from "../bodies/layout.js";
import { obligationsOf } from "../bodies/layout.js";
import { evaluateVariable, fulfil } from "../bodies/obligations.js";
import { parameterScope } from "../bodies/parameter-scope.js";
import { tableOfAggregate } from "../declarations/aggregates.js";
import { enumMembers } from "../declarations/enums.js";
import { alteredReadCount } from "../engine/frames.js";
import { evaluate, evaluateSymbolic } from "../expressions/evaluate.js";
import type { Entry } from "../lookup/declaration-index.js";
import type { MemberTable } from "../lookup/member-table.js";
import { meaningOfSymbol } from "../lookup/symbol-meanings.js";
import { type Context, executing } from "../model/context.js";
import type { Unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { AggregateSymbol, DSymbol, FunctionSymbol, Instance, TemplateSymbol } from "../model/symbols.js";
import { mixedInInstance } from "../templates/template-mixins.js";
import { type Evaluation, evaluationOf } from "./evaluation.js";

/** What the way to some code says of it. */
export interface Standing {
  /** It is under a condition that we cannot evaluate. */
  readonly isConditional: boolean;
  /** It, or something that decides its scope, has read what the change altered. */
  readonly isAltered: boolean;
}

export interface Visitor {
  touches(span: Span, scope: Scope): boolean;
  /** Of other files, only the calls are kept. Default: all have. */
  hasSites?(file: SourceFile): boolean;
  /** Nothing is evaluated but what decides which declarations exist. */
  readonly declarationsOnly?: boolean;
  /** Asked before each declaration or statement that it touches. */
  mayEnter?(span: Span, scope: Scope): boolean;
  evaluated?(evaluation: Evaluation, code: Span, scope: Scope, standing: Standing): void;
  /** The visitor decides which of a template's instances are walked. */
  template?(symbol: TemplateSymbol): void;
  mixedIn?(instance: Instance, standing: Standing): void;
  generated?(table: MemberTable): void;
  /** Code that it touches is missing, as when a string mixin depends on a template's arguments. */
  unexpanded?(span: Span, scope: Scope, reason: Unknown): void;
  aggregate?(symbol: AggregateSymbol): void;
}

function isEdited({ start }: Span, scope: Scope): boolean {
  return scope.module.program.alterations?.holds(scope.file, scope.placeOf(start)) ?? false;
}

type Evaluate = (expression: Expression, context: Context) => unknown;

const evaluateConstant: Evaluate = (expression, context) => evaluate(expression, executing(context));

/** In `mixin a!b;` the template is only named. Its arguments are evaluated apart. */
const evaluateBareName: Evaluate = (target, context) =>
  evaluateSymbolic(
    target.kind === "name" || target.kind === "member" ? { ...target, templateArguments: undefined } : target,
    context,
  );

/** Goes through the code that a visitor touches, one statement or declaration at a time. */
export class Walker {
  private readonly entered = new Set<DSymbol | MemberTable | Instance>();
  /** The undecided conditions around the code being walked. */
  private conditions = 0;
  /** Whether what decides the scope of the code being walked has read something altered. */
  private isAltered = false;

  constructor(private readonly visitor: Visitor) {}

  private enters(span: Span, scope: Scope): boolean {
    return this.visitor.touches(span, scope) && (this.visitor.mayEnter?.(span, scope) ?? true);
  }

  private evaluate(code: object, span: Span, scope: Scope, work: (context: Context) => void): void {
    if (this.visitor.declarationsOnly) return;
    const isConditional = this.conditions > 0;
    const detail = this.visitor.hasSites?.(scope.file) === false ? "calls" : isConditional ? "conditional" : "sites";
    const [outer, before] = [this.isAltered, alteredReadCount()];
    const evaluation = evaluationOf(detail, scope, code, work);
    this.isAltered ||= alteredReadCount() > before || isEdited(span, scope);
    this.visitor.evaluated?.(evaluation, span, scope, { isConditional, isAltered: this.isAltered });
    for (const literal of evaluation.literals) this.symbol(literal);
    this.isAltered = outer;
  }

  /** For what decides which code there is: all of that code depends on what it reads. */
  private deciding<Result>(decide: () => Result): Result {
    const before = alteredReadCount();
    const result = decide();
    this.isAltered ||= alteredReadCount() > before;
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
    how: Evaluate = evaluateSymbolic,
  ): void {
    for (const expression of expressions) {
      if (expression && this.visitor.touches(expression, scope))
        this.evaluate(expression, expression, scope, (context) => how(expression, context));
    }
  }

  /** `isAltered`: the code that makes it has read something altered. */
  instance(instance: Instance, isAltered = false): void {
    if (this.entered.has(instance)) return;
    this.entered.add(instance);
    const wasAltered = this.isAltered;
    this.isAltered ||= isAltered;
    const table = instance.table();
    const { header, declaration } = instance.template;
    const outer = table.scope.parent ?? table.scope;
    this.expressions(
      header.parameters.flatMap(({ type, defaultValue }) => [type, defaultValue]),
      outer,
    );
    if (declaration.kind !== "function") this.expressions([header.constraint], outer, evaluate);
    this.table(table);
    this.isAltered = wasAltered;
  }

  table(table: MemberTable): void {
    if (this.entered.has(table)) return;
    this.entered.add(table);
    const { index, scope } = table;
    for (const { condition, outer } of index.conditions) {
      if (condition.kind !== "staticIf" || !this.visitor.touches(condition, scope) || table.holds(outer) === false)
        continue;
      this.expressions([condition.expression], table.scopeOfCondition(condition), evaluateConstant);
    }
    for (const entry of index.all) {
      if (!this.enters(entry.declaration, scope)) continue;
      scope.module.program.renewAllowance();
      const outer = this.isAltered;
      this.isAltered ||= isEdited(entry.declaration, scope);
      const holds = this.deciding(() => table.holds(entry.guard));
      const doubt = typeof holds === "object" ? holds : undefined;
      if (holds) this.under(doubt, () => this.entry(entry, table, doubt));
      this.isAltered = outer;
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
        const tables = this.deciding(() => table.expand({ ...entry, declaration }));
        if ("kind" in tables) this.visitor.unexpanded?.(declaration, scope, tables);
        for (const generated of "kind" in tables ? [] : tables) {
          this.visitor.generated?.(generated);
          this.table(generated);
        }
        return;
      }
      case "templateMixin": {
        const { target } = declaration;
        this.expressions([target], scope, evaluateBareName);
        if (target.kind === "name" || target.kind === "member") this.expressions(target.templateArguments ?? [], scope);
        const instance = this.deciding(() => mixedInInstance({ ...entry, declaration }, table));
        if (instance?.kind === "instance")
          this.visitor.mixedIn?.(instance, { isConditional: this.conditions > 0, isAltered: this.isAltered });
        else if (instance?.kind === "unknown") this.visitor.unexpanded?.(declaration, scope, instance);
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
    if (isUnittest && !scope.module.program.isVersionSet("unittest")) return;
    for (const symbol of table.symbolsOf({ entry, doubt }, declaredNames(declaration)[0] ?? "")) this.symbol(symbol);
  }

  private symbol(symbol: DSymbol): void {
    const { declaration, scope } = symbol;
    if (!declaration || this.entered.has(symbol) || !this.visitor.touches(declaration, scope)) return;
    this.entered.add(symbol);
    switch (symbol.kind) {
      case "template":
        this.visitor.template?.(symbol);
        return;
      case "function":
        this.function(symbol);
        return;
      case "variable":
        this.evaluate(symbol, declaration, scope, (context) => {
          evaluateVariable(symbol, context);
          // An integer's value decides which overloads it fits.
          if (symbol.scope.owner.kind === "aggregate") meaningOfSymbol(symbol);
        });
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

  function(symbol: FunctionSymbol): void {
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
    const isTouched = (part: Obligation): boolean => this.enters(part.span, part.scope);
    scope.module.program.renewAllowance();
    for (const obligation of this.deciding(() => [...obligationsOf(symbol, isTouched)])) {
      if (!isTouched(obligation)) continue;
      this.under(obligation.doubt, () => {
        if (obligation.kind === "declarations") this.table(obligation.what);
        else if (obligation.kind === "gap")
          this.visitor.unexpanded?.(obligation.span, obligation.scope, obligation.what);
        else this.evaluate(obligation, obligation.span, obligation.scope, (context) => fulfil(obligation, context));
      });
    }
  }
}
