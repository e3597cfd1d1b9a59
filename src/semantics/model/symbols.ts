import type {
  AggregateDeclaration,
  AliasDeclaration,
  Declaration,
  EnumDeclaration,
  FunctionDeclaration,
  TemplateDeclaration,
  TemplateHeader,
  VariableDeclaration,
} from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Hop } from "../bindings.js";
import type { Subject } from "../engine/memo.js";
import type { MemberTable } from "../lookup/member-table.js";
import type { Program } from "../program.js";
import type { EffectiveAttributes } from "./flags.js";
import type { Constant, Meaning } from "./meanings.js";
import type { Unknown } from "./problems.js";
import type { Scope } from "./scope.js";
import type { AggregateType } from "./types.js";

export interface SymbolBase extends Subject {
  readonly id: number;
  readonly name: string;
  /** Where it is declared. */
  readonly scope: Scope;
  readonly offset: number;
  readonly attributes: EffectiveAttributes;
  /** It stands under a condition that we cannot evaluate, so it may not exist. */
  readonly doubt: Unknown | undefined;
}

export interface VariableSymbol extends SymbolBase {
  readonly kind: "variable";
  readonly role: "variable" | "parameter" | "constant";
  readonly declaration: VariableDeclaration | undefined;
  /** Set for one element of a sequence of variables. */
  readonly position?: number | undefined;
  /** A value, or a sequence of them. */
  meaning(): Meaning;
  /** The initializer's value, for what cannot change. */
  constant?(): Constant | Unknown | undefined;
}

export interface FunctionSymbol extends SymbolBase {
  readonly kind: "function";
  readonly declaration: FunctionDeclaration;
  /** In a template instance, whether each `auto ref` argument was an lvalue. */
  readonly lvalues: readonly boolean[] | undefined;
}

export interface AggregateSymbol extends SymbolBase {
  readonly kind: "aggregate";
  readonly declaration: AggregateDeclaration;
  /** A class or an interface. */
  readonly isClass: boolean;
  /** Those made so far, by their qualifiers. */
  readonly types: AggregateType[];
}

export interface EnumSymbol extends SymbolBase {
  readonly kind: "enum";
  readonly declaration: EnumDeclaration;
}

export type TemplatedDeclaration =
  TemplateDeclaration | FunctionDeclaration | AggregateDeclaration | VariableDeclaration | AliasDeclaration;

export interface TemplateSymbol extends SymbolBase {
  readonly kind: "template";
  readonly declaration: TemplatedDeclaration;
  readonly header: TemplateHeader;
  instances: Map<string, Instance> | undefined;
}

/** Another name for something: an alias, an imported name, a package, a template parameter or a named mixin. */
export interface AliasSymbol extends SymbolBase {
  readonly kind: "alias";
  readonly role: "alias" | "import" | "namespace" | "parameter";
  readonly declaration: Declaration | undefined;
  meaning(): Meaning;
  readonly hop?: Hop;
  /** The symbols that it names directly, to explain a binding. */
  names?(): readonly SymbolGroup[];
}

export type DSymbol = VariableSymbol | FunctionSymbol | AggregateSymbol | EnumSymbol | TemplateSymbol | AliasSymbol;

/** The symbols of one name in one scope, and how the search got there. */
export interface SymbolGroup {
  readonly symbols: readonly DSymbol[];
  readonly route: readonly Hop[];
  /** The route passes a condition that we cannot evaluate. */
  readonly doubt?: Unknown | undefined;
  /** That scope may declare more of the name. */
  readonly open?: Unknown | undefined;
}

export interface Module extends Subject {
  readonly kind: "module";
  readonly id: number;
  readonly name: string;
  /** The first part of the name. */
  readonly rootName: string;
  readonly file: SourceFile;
  readonly program: Program;
}

export interface Instance extends Subject {
  readonly kind: "instance";
  readonly id: number;
  readonly template: TemplateSymbol;
  /** One for each template parameter; a sequence parameter has a sequence. */
  readonly arguments: readonly Meaning[];
  readonly lvalues: readonly boolean[];
  /** Some argument is unknown. */
  readonly generic: boolean;
  /** That, or the value of one is. */
  readonly vague: boolean;
  table(): MemberTable;
}

/** What a declaration is a member or a local of. */
export type Owner = Module | Instance | FunctionSymbol | AggregateSymbol | EnumSymbol;

let lastId = 0;

export function nextId(): number {
  return ++lastId;
}

export function symbolBase(
  name: string,
  scope: Scope,
  offset: number,
  attributes: EffectiveAttributes,
  doubt: Unknown | undefined,
): SymbolBase {
  return { id: nextId(), name, scope, offset: scope.placeOf(offset), attributes, doubt, answers: undefined };
}

// Symbols are built field by field: V8 gives each object that starts with a spread a hidden class of its own.

export function functionSymbol(
  { id, name, scope, offset, attributes, doubt }: SymbolBase,
  declaration: FunctionDeclaration,
  lvalues: readonly boolean[] | undefined,
): FunctionSymbol {
  return { kind: "function", id, name, scope, offset, attributes, doubt, answers: undefined, declaration, lvalues };
}

export function aggregateSymbol(
  { id, name, scope, offset, attributes, doubt }: SymbolBase,
  declaration: AggregateDeclaration,
): AggregateSymbol {
  const isClass = declaration.keyword === "class" || declaration.keyword === "interface";
  return {
    kind: "aggregate",
    id,
    name,
    scope,
    offset,
    attributes,
    doubt,
    answers: undefined,
    declaration,
    isClass,
    types: [],
  };
}

export function templateSymbol(
  { id, name, scope, offset, attributes, doubt }: SymbolBase,
  declaration: TemplatedDeclaration,
  header: TemplateHeader,
): TemplateSymbol {
  return {
    kind: "template",
    id,
    name,
    scope,
    offset,
    attributes,
    doubt,
    answers: undefined,
    declaration,
    header,
    instances: undefined,
  };
}
