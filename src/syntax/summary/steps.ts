import type {
  Condition,
  Declaration,
  Expression,
  FunctionDeclaration,
  Parameter,
  Span,
  Statement,
  VariableDeclaration,
} from "../ast/index.js";
import type { SourceFile } from "../source-file.js";
import { declaredNames, importsEverything, patternNames } from "./declared-names.js";

/** A name that a step declares, or without a name its power to bring in others, as an import, a mixin or `with` has. */
export interface Local {
  readonly name: string | undefined;
  /** For a whole import. */
  readonly module: string | undefined;
  /** Of the name, or else of the step. */
  readonly offset: number;
  /** Where it can be used. */
  readonly reach: Span;
  /** A variable that has no value at compile time. */
  readonly isRunTime: boolean;
}

/** A part of a function that is evaluated as a whole: a parameter, a simple statement, or the head of another. */
export interface Step extends Span {
  readonly locals: readonly Local[];
  /** The code that it decides is compiled, or how often. */
  readonly governs: Span | undefined;
  /** For a condition: what it tests, and the branch that is compiled when it fails. */
  readonly condition: Condition | undefined;
  readonly otherwise: Span | undefined;
  readonly isReturn: boolean;
  /** It declares an aggregate or a template, whose members can be used wherever its values go. */
  readonly hasMembers: boolean;
}

function isRunTime(declaration: Declaration): boolean {
  const constants = ["enum", "const", "immutable"];
  if (declaration.kind !== "variable" || declaration.template) return false;
  return (
    declaration.type?.kind !== "qualifiedType" && !declaration.attributes.keywords.some((it) => constants.includes(it))
  );
}

function named(name: string, offset: number, reach: Span, isRunTime: boolean): Local {
  return { name, module: undefined, offset, reach, isRunTime };
}

function opening(offset: number, reach: Span, module?: string): Local {
  return { name: undefined, module, offset, reach, isRunTime: false };
}

function localsOf(declaration: Declaration, reach: Span): Local[] {
  const { kind, start } = declaration;
  if (kind === "group") return declaration.declarations.flatMap((it) => localsOf(it, reach));
  const offset = "nameStart" in declaration ? declaration.nameStart : start;
  if (kind === "import" && importsEverything(declaration)) {
    const { module, attributes } = declaration;
    const root = declaredNames(declaration).map((name) => named(name, start, reach, false));
    return attributes.keywords.includes("static") ? root : [...root, opening(start, reach, module)];
  }
  const names = declaredNames(declaration).map((name) => named(name, offset, reach, isRunTime(declaration)));
  const isNameless = kind === "aggregate" && declaration.name === "";
  const opens = isNameless || ["stringMixin", "templateMixin", "unparsed"].includes(kind);
  return opens ? [...names, opening(start, reach)] : names;
}

function variablesOf(parameters: readonly Parameter[], reach: Span, isRunTime: boolean): Local[] {
  return parameters.flatMap(({ name, nameStart, start }) =>
    name ? [named(name, nameStart ?? start, reach, isRunTime)] : [],
  );
}

class StepList {
  readonly steps: Step[] = [];

  add({ start, end }: Span, locals: readonly Local[] = [], governs?: Span, isReturn = false, hasMembers = false): void {
    this.steps.push({ start, end, locals, governs, condition: undefined, otherwise: undefined, isReturn, hasMembers });
  }

  /** `end` is that of the scope that it is in. */
  statement(statement: Statement, end: number): void {
    switch (statement.kind) {
      case "declaration":
        for (const each of statement.declarations)
          this.add(
            each,
            localsOf(each, { start: each.start, end }),
            undefined,
            false,
            ["aggregate", "template", "group"].includes(each.kind),
          );
        return;
      case "block":
        for (const each of statement.statements) this.statement(each, statement.end);
        return;
      case "labeled":
        this.sequence(
          statement.statement?.kind === "block" ? statement.statement.statements : [statement.statement],
          end,
        );
        return;
      case "conditionalStatement": {
        const { condition } = statement;
        const patterns = condition.kind === "staticIf" ? patternNames(condition.expression) : [];
        const reach = { start: condition.start, end };
        const locals = patterns.map((name) => named(name, condition.start, reach, false));
        const otherwise = { start: statement.whenFalse[0]?.start ?? statement.end, end: statement.end };
        const { start } = statement;
        this.steps.push({
          start,
          end: condition.end,
          locals,
          governs: statement,
          condition,
          otherwise,
          isReturn: false,
          hasMembers: false,
        });
        this.sequence([...statement.whenTrue, ...statement.whenFalse], end);
        return;
      }
      case "foreach": {
        const { header, body, isStatic } = statement;
        const head = { start: statement.start, end: (header.upTo ?? header.source).end };
        // Over a sequence, the body is compiled once for each item, so even one that uses no variable can come and go.
        this.add(head, variablesOf(header.variables, body, !isStatic), isStatic ? statement : undefined);
        if (isStatic) this.sequence(body.kind === "block" ? body.statements : [body], end);
        else this.scoped(body);
        return;
      }
      case "return":
        this.add(statement, [], undefined, true);
        return;
      case "expression":
      case "jump":
      case "asm":
        this.add(statement);
        return;
      default:
        this.compound(statement);
    }
  }

  private compound(
    statement: Extract<Statement, { kind: "if" | "loop" | "switch" | "case" | "with" | "guarded" | "try" }>,
  ): void {
    switch (statement.kind) {
      case "if":
        this.head(statement.condition, statement.whenTrue.end);
        this.scoped(statement.whenTrue, statement.whenFalse);
        return;
      case "loop": {
        const { initializer, condition, step, body, end } = statement;
        this.sequence(initializer?.kind === "block" ? initializer.statements : [initializer], end);
        this.head(condition, end);
        this.head(step, end);
        this.scoped(body);
        return;
      }
      case "switch":
        this.head(statement.subject, statement.end);
        this.scoped(statement.body);
        return;
      case "case":
        for (const value of statement.values) this.add(value);
        this.sequence(statement.statements, statement.end);
        return;
      case "with": {
        const { subject, body } = statement;
        const declared = subject.kind === "variable" ? localsOf(subject, body) : [];
        this.add(subject, [...declared, opening(subject.start, body)]);
        this.scoped(body);
        return;
      }
      case "guarded":
        this.head(statement.lock, statement.end);
        this.scoped(statement.body);
        return;
      case "try":
        this.scoped(statement.body);
        for (const { parameter, body } of statement.catches) {
          this.add(parameter, variablesOf([parameter], body, true));
          this.scoped(body);
        }
        this.scoped(statement.finallyBody);
    }
  }

  private head(head: Expression | VariableDeclaration | undefined, end: number): void {
    if (head) this.add(head, head.kind === "variable" ? localsOf(head, { start: head.start, end }) : []);
  }

  private sequence(statements: readonly (Statement | undefined)[], end: number): void {
    for (const statement of statements) if (statement) this.statement(statement, end);
  }

  private scoped(...bodies: readonly (Statement | undefined)[]): void {
    for (const body of bodies) if (body) this.statement(body, body.end);
  }
}

/** A function's parameters, contracts and statements. A step comes after those whose names it can use. */
export function stepsOf(declaration: FunctionDeclaration, file: SourceFile): readonly Step[] {
  const list = new StepList();
  const { template, parameters, body, contracts = [] } = declaration;
  for (const each of template?.parameters ?? []) list.add(each, [named(each.name, each.nameStart, declaration, false)]);
  for (const each of parameters) list.add(each, variablesOf([each], declaration, true));
  if (body) list.statement(file.block(body), body.end);
  for (const { resultName, body: block } of contracts) {
    const result = resultName ? [named(resultName, block.start, block, true)] : [];
    list.add({ start: block.start, end: block.start }, result, undefined, true);
    list.statement(file.block(block), block.end);
  }
  return list.steps;
}
