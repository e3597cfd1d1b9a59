import type {
  AggregateDeclaration,
  AliasDeclaration,
  Attributes,
  Declaration,
  EnumDeclaration,
  FunctionDeclaration,
  TemplateDeclaration,
  VariableDeclaration,
} from "../ast/index.js";
import type { Sketch } from "./recognise.js";
import { standInFor } from "./stand-in.js";

/** Lowers a sketched declaration in full. */
export type Parse = (sketch: Sketch) => readonly Declaration[];

/**
 * Holds what a sketch tells as plain fields. The others are getters that parse the declaration when the first is read.
 * They are on the prototype, because a check makes tens of thousands of these and parses few. So see `inFull`.
 */
abstract class Lazy<Whole extends Extract<Declaration, { readonly attributes: Attributes }>> {
  declare readonly kind: Whole["kind"];
  declare readonly start: number;
  declare readonly end: number;
  declare readonly name: string;
  declare readonly nameStart: number;
  readonly #sketch: Sketch;
  readonly #parse: Parse;
  #whole: Whole | undefined;

  constructor(kind: Whole["kind"], sketch: Sketch, parse: Parse) {
    this.kind = kind;
    this.start = sketch.start;
    this.end = sketch.end;
    this.name = sketch.name;
    this.nameStart = sketch.nameStart;
    this.#sketch = sketch;
    this.#parse = parse;
  }

  get attributes(): Attributes {
    return this.whole().attributes;
  }

  whole(): Whole {
    if (this.#whole) return this.#whole;
    const isOwnKind = (declaration: Declaration | undefined): declaration is Whole => declaration?.kind === this.kind;
    const parsed = this.#parse(this.#sketch);
    const whole = parsed.length === 1 && isOwnKind(parsed[0]) ? parsed[0] : standInFor(this.#sketch, parsed);
    if (!isOwnKind(whole)) throw new TypeError(`The stand-in for a ${this.kind} is a ${whole.kind}`);
    this.#whole = whole;
    return whole;
  }
}

class LazyFunction extends Lazy<FunctionDeclaration> {
  constructor(
    readonly role: FunctionDeclaration["role"],
    sketch: Sketch,
    parse: Parse,
  ) {
    super("function", sketch, parse);
  }
  get template(): FunctionDeclaration["template"] {
    return this.whole().template;
  }
  get returnType(): FunctionDeclaration["returnType"] {
    return this.whole().returnType;
  }
  get parameters(): FunctionDeclaration["parameters"] {
    return this.whole().parameters;
  }
  get variadic(): FunctionDeclaration["variadic"] {
    return this.whole().variadic;
  }
  get contracts(): FunctionDeclaration["contracts"] {
    return this.whole().contracts;
  }
  get body(): FunctionDeclaration["body"] {
    return this.whole().body;
  }
}

class LazyAggregate extends Lazy<AggregateDeclaration> {
  constructor(
    readonly keyword: AggregateDeclaration["keyword"],
    sketch: Sketch,
    parse: Parse,
  ) {
    super("aggregate", sketch, parse);
  }
  get template(): AggregateDeclaration["template"] {
    return this.whole().template;
  }
  get bases(): AggregateDeclaration["bases"] {
    return this.whole().bases;
  }
  get body(): AggregateDeclaration["body"] {
    return this.whole().body;
  }
}

class LazyTemplate extends Lazy<TemplateDeclaration> {
  constructor(
    readonly isMixin: TemplateDeclaration["isMixin"],
    sketch: Sketch,
    parse: Parse,
  ) {
    super("template", sketch, parse);
  }
  get template(): TemplateDeclaration["template"] {
    return this.whole().template;
  }
  get body(): TemplateDeclaration["body"] {
    return this.whole().body;
  }
}

class LazyVariable extends Lazy<VariableDeclaration> {
  get template(): VariableDeclaration["template"] {
    return this.whole().template;
  }
  get type(): VariableDeclaration["type"] {
    return this.whole().type;
  }
  get initializer(): VariableDeclaration["initializer"] {
    return this.whole().initializer;
  }
  get bitWidth(): VariableDeclaration["bitWidth"] {
    return this.whole().bitWidth;
  }
}

class LazyAlias extends Lazy<AliasDeclaration> {
  get template(): AliasDeclaration["template"] {
    return this.whole().template;
  }
  get target(): AliasDeclaration["target"] {
    return this.whole().target;
  }
}

class LazyEnum extends Lazy<EnumDeclaration> {
  get base(): EnumDeclaration["base"] {
    return this.whole().base;
  }
  get members(): EnumDeclaration["members"] {
    return this.whole().members;
  }
}

export function lazyDeclaration(sketch: Sketch, parse: Parse): Declaration {
  const { form } = sketch;
  switch (form) {
    case "function":
    case "constructor":
    case "unittest":
      return new LazyFunction(form, sketch, parse);
    case "template":
    case "mixinTemplate":
      return new LazyTemplate(form === "mixinTemplate", sketch, parse);
    case "variable":
      return new LazyVariable(form, sketch, parse);
    case "alias":
      return new LazyAlias(form, sketch, parse);
    case "enum":
      return new LazyEnum(form, sketch, parse);
    default:
      return new LazyAggregate(form, sketch, parse);
  }
}

/** A node with all of its fields as its own, for spreading it or walking over them. This parses a lazy declaration. */
export function inFull<Node>(node: Node): Node {
  return node instanceof Lazy ? node.whole() : node;
}
