import type {
  Expression,
  FunctionTypeSyntax,
  IndexExpression,
  MemberExpression,
  NameExpression,
  TemplateParameter,
} from "../../syntax/ast/index.js";
import { symbolBehind } from "../compile-time/traits/symbols.js";
import { commonType } from "../conversions/common-type.js";
import { fits } from "../conversions/levels.js";
import { commonQualifiers, withoutQualifiers } from "../conversions/qualifiers.js";
import { valueFit } from "../conversions/value-conversions.js";
import { ancestorsOf, basesOf } from "../declarations/aggregates.js";
import { baseTypeOf } from "../declarations/enums.js";
import { forwardsOf } from "../expressions/alias-this.js";
import { evaluateSymbolic } from "../expressions/evaluate.js";
import { isArithmetic } from "../model/basic-types.js";
import { contextIn } from "../model/context.js";
import { Flag } from "../model/flags.js";
import { merged } from "../model/lists.js";
import {
  flatten,
  lvalue,
  type Meaning,
  overloadsOf,
  rvalue,
  sequence,
  sizeValue,
  type Value,
} from "../model/meanings.js";
import { asUnknown, isProblem, type Unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { spelledNames } from "../model/spelled-names.js";
import type { Instance } from "../model/symbols.js";
import {
  aggregateType,
  isArrayLike,
  isBasic,
  qualified,
  signatureBehind,
  type Type,
  unqualified,
} from "../model/types.js";
import { bindParameters } from "./instances.js";

export function instanceBehind(meaning: Meaning): Instance | undefined {
  if (meaning.kind === "instance") return meaning.instance;
  const symbol = meaning.kind === "type" || meaning.kind === "overloads" ? symbolBehind(meaning) : undefined;
  const owner = symbol?.kind === "template" ? undefined : symbol?.scope.owner;
  return owner?.kind === "instance" && owner.template.name === symbol?.name ? owner : undefined;
}

/**
 * Finds template arguments by laying patterns over types. It only proposes: whoever asked then evaluates the pattern
 * with the arguments, and tests the result by the ordinary rules.
 */
export class Deduction {
  readonly arguments: (Meaning | undefined)[];
  /** By position: it is a written argument, which nothing may change. */
  private readonly fixed: boolean[];
  /** For a parameter deduced only from whole arguments, those: it may still widen to a type that all convert to. */
  private readonly loose: (readonly Value[] | undefined)[];

  constructor(
    readonly parameters: readonly TemplateParameter[],
    readonly outer: Scope,
  ) {
    this.arguments = parameters.map(() => undefined);
    this.fixed = parameters.map(() => false);
    this.loose = parameters.map(() => undefined);
  }

  fix(position: number, meaning: Meaning): void {
    this.arguments[position] = meaning;
    this.fixed[position] = true;
  }

  /** Says whether the argument was loose. */
  private tighten(position: number): boolean {
    const wasLoose = this.loose[position] !== undefined;
    this.loose[position] = undefined;
    return wasLoose;
  }

  /** A scope that has the arguments found so far. */
  scope(): Scope {
    return bindParameters(this.outer.nest("parameters"), this.parameters, this.arguments);
  }

  /** The same, unless the patterns mention no parameter. */
  scopeFor(...patterns: readonly (Expression | undefined)[]): Scope {
    return patterns.some((pattern) => pattern && this.mentioned(pattern).length > 0) ? this.scope() : this.outer;
  }

  positionOf(pattern: Expression | undefined): number {
    if (pattern?.kind !== "name" || pattern.templateArguments || pattern.leadingDot) return -1;
    return this.parameters.findIndex(({ name }) => name === pattern.name);
  }

  isSequence(pattern: Expression | undefined): boolean {
    return this.parameters[this.positionOf(pattern)]?.kind === "sequence";
  }

  mentioned(pattern: Expression): number[] {
    const names = spelledNames(pattern);
    const positions: number[] = [];
    this.parameters.forEach(({ name }, position) => {
      if (names.has(name)) positions.push(position);
    });
    return positions;
  }

  /** Whatever the pattern would have told us is unknown. */
  giveUp(pattern: Expression, reason: Unknown): void {
    for (const position of this.mentioned(pattern)) {
      if (!this.arguments[position] || this.tighten(position)) this.arguments[position] = reason;
    }
  }

  propose(position: number, meaning: Meaning): void {
    if (this.fixed[position]) return;
    const known = this.arguments[position];
    if (!known || known.kind === "unknown" || this.tighten(position)) this.arguments[position] = meaning;
    else if (known.kind === "type" && meaning.kind === "type") {
      const bare = unqualified(known.type);
      if (bare.key !== unqualified(meaning.type).key) return;
      const type = qualified(bare, commonQualifiers(known.type.qualifiers, meaning.type.qualifiers));
      this.arguments[position] = { kind: "type", type };
    }
  }

  /** From an argument whose parameter's type is the template parameter itself. */
  proposeLoosely(position: number, value: Value): void {
    const known = this.arguments[position];
    const earlier = known ? this.loose[position] : [];
    if (!earlier || this.fixed[position]) return;
    const all = [...earlier, value];
    this.loose[position] = all;
    const takesAll = (type: Type): boolean =>
      all.every((each) => fits(valueFit(isArithmetic(each.type) ? rvalue(each.type) : each, type)) === true);
    const [first = value] = earlier;
    const type = !earlier.length
      ? value.type
      : (all.find((each) => takesAll(each.type))?.type ?? commonType(first, value));
    if (type.kind !== "failure") this.arguments[position] = type.kind === "unknown" ? type : { kind: "type", type };
  }

  /** `taken` holds the qualifiers written around the pattern. Returns whether the type has the pattern's shape. */
  fromType(pattern: Expression, type: Type, taken = 0): boolean {
    if (!this.mentioned(pattern).length) return true;
    if (pattern.kind === "qualifiedType") return this.fromType(pattern.type, type, taken | Flag[pattern.qualifier]);
    const position = this.positionOf(pattern);
    if (position >= 0) {
      const meaning: Meaning = { kind: "type", type: withoutQualifiers(type, taken) };
      this.propose(position, this.isSequence(pattern) ? sequence([meaning]) : meaning);
      return true;
    }
    if (this.fromShapeOrBase(pattern, type, taken)) return true;
    for (const { meaning } of forwardsOf(lvalue(type))) {
      if (isProblem(meaning)) this.giveUp(pattern, asUnknown(meaning));
      if (isProblem(meaning) || (meaning.kind === "value" && this.fromShapeOrBase(pattern, meaning.type, taken)))
        return true;
    }
    return false;
  }

  private fromShapeOrBase(pattern: Expression, type: Type, taken: number): boolean {
    if (this.fromShape(pattern, type, taken)) return true;
    if (type.kind === "enum") {
      const base = baseTypeOf(type);
      if (isProblem(base)) this.giveUp(pattern, asUnknown(base));
      return isProblem(base) || this.fromType(pattern, base, taken);
    }
    if (type.kind !== "aggregate" || !type.symbol.isClass) return false;
    const ancestors = ancestorsOf(type.symbol);
    if (ancestors.slice(1).some((base) => this.fromShape(pattern, aggregateType(base, type.qualifiers), taken)))
      return true;
    const open = ancestors.map((each) => basesOf(each).open).find(Boolean);
    if (open) this.giveUp(pattern, open);
    return open !== undefined;
  }

  private fromShape(pattern: Expression, type: Type, taken: number): boolean {
    switch (pattern.kind) {
      case "pointerType":
        return type.kind === "pointer" && this.fromType(pattern.target, type.element, taken);
      case "index":
        return this.fromContainer(pattern, type, taken);
      case "intrinsic":
        return (
          pattern.keyword === "__vector" &&
          type.kind === "vector" &&
          pattern.arguments.every((array) => this.fromType(array, type.array, taken))
        );
      case "functionType":
        return this.fromSignature(pattern, type);
      case "name":
      case "member":
        return this.fromInstance(pattern, { kind: "type", type });
      default:
        return false;
    }
  }

  private fromContainer({ object, subscripts }: IndexExpression, type: Type, taken: number): boolean {
    const index = subscripts[0]?.from;
    if (this.isSequence(object) && index) return false;
    if (!index) return isArrayLike(type) && this.fromType(object, type.element, taken);
    const position = this.positionOf(index);
    const kind = this.parameters[position]?.kind;
    if (type.kind === "map") {
      return kind !== "value" && this.fromType(object, type.element, taken) && this.fromType(index, type.index);
    }
    if (type.kind !== "staticArray" || kind === "type") return false;
    if (kind) this.propose(position, sizeValue(type.length));
    return this.fromType(object, type.element, taken);
  }

  private fromSignature(pattern: FunctionTypeSyntax, type: Type): boolean {
    const signature = signatureBehind(type);
    if (!signature || (pattern.keyword === "delegate") !== (type.kind === "delegate")) return false;
    const given = signature.parameters.map((parameter): Meaning => ({ kind: "type", type: parameter.type }));
    const patterns = pattern.parameters.flatMap((parameter) => parameter.type ?? []);
    return this.fromList(patterns, given) && this.fromType(pattern.returnType, signature.returns);
  }

  fromInstance(pattern: NameExpression | MemberExpression, meaning: Meaning): boolean {
    const instance = instanceBehind(meaning);
    const { templateArguments } = pattern;
    if (!instance || !templateArguments) return false;
    const bare = { ...pattern, templateArguments: undefined };
    const position = this.positionOf(bare);
    if (position >= 0 && !this.arguments[position]) this.propose(position, overloadsOf(instance.template));
    else {
      let named = evaluateSymbolic(bare, contextIn(this.scope()));
      // Inside a struct template its name means the instance, but with arguments it means the template again.
      const own = instanceBehind(named);
      if (own) named = overloadsOf(own.template);
      if (named.kind === "unknown") this.giveUp(pattern, named);
      if (named.kind !== "overloads") return named.kind === "unknown";
      if (!merged(named.sets).some(({ symbol }) => symbol === instance.template)) return false;
    }
    return this.fromList(templateArguments, flatten(instance.arguments));
  }

  private fromList(patterns: readonly Expression[], given: readonly Meaning[]): boolean {
    return patterns.every((pattern, at) => {
      const position = this.positionOf(pattern);
      const meaning = given[at];
      if (this.isSequence(pattern)) this.propose(position, sequence(given.slice(at)));
      else if (!meaning) return false;
      else if (meaning.kind === "type") return this.fromType(pattern, meaning.type);
      else if (isProblem(meaning)) this.giveUp(pattern, asUnknown(meaning));
      else if (position >= 0) this.propose(position, meaning);
      return true;
    });
  }
}

/** `[]` and `null` fit any array, so they tell nothing about its elements unless nothing else does. */
export function isEmptyLiteral({ type, form }: Value): boolean {
  return type.kind === "null" || (form?.kind === "array" && type.kind === "array" && isBasic(type.element, "void"));
}
