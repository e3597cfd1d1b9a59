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
 * They are own and enumerable, so that spreading or walking it works as for any declaration.
 */
class Lazy<Kind extends Declaration["kind"]> {
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly nameStart: number;
  declare readonly attributes: Attributes;
  readonly #sketch: Sketch;
  readonly #parse: Parse;
  #whole: Declaration | undefined;

  constructor(
    readonly kind: Kind,
    getters: PropertyDescriptorMap,
    sketch: Sketch,
    parse: Parse,
  ) {
    this.start = sketch.start;
    this.end = sketch.end;
    this.name = sketch.name;
    this.nameStart = sketch.nameStart;
    this.#sketch = sketch;
    this.#parse = parse;
    Object.defineProperties(this, getters);
  }

  /** Shared by all of a kind, which makes them ten times cheaper to create than getters in an object literal. */
  static getters<Whole>(...fields: readonly (keyof Whole & string)[]): PropertyDescriptorMap {
    const getter = (field: string): PropertyDescriptor => ({
      enumerable: true,
      get(this: Lazy<Declaration["kind"]>) {
        this.#whole ??= this.#lower();
        return Reflect.get(this.#whole, field);
      },
    });
    return Object.fromEntries(["attributes", ...fields].map((field) => [field, getter(field)]));
  }

  #lower(): Declaration {
    const parsed = this.#parse(this.#sketch);
    return parsed.length === 1 && parsed[0]?.kind === this.kind ? parsed[0] : standInFor(this.#sketch, parsed);
  }
}

const functionGetters = Lazy.getters<FunctionDeclaration>(
  "template",
  "returnType",
  "parameters",
  "variadic",
  "contracts",
  "body",
);
const aggregateGetters = Lazy.getters<AggregateDeclaration>("template", "bases", "body");
const templateGetters = Lazy.getters<TemplateDeclaration>("template", "body");
const variableGetters = Lazy.getters<VariableDeclaration>("template", "type", "initializer", "bitWidth");
const aliasGetters = Lazy.getters<AliasDeclaration>("template", "target");
const enumGetters = Lazy.getters<EnumDeclaration>("base", "members");

class LazyFunction extends Lazy<"function"> {
  declare readonly parameters: FunctionDeclaration["parameters"];
  constructor(
    readonly role: FunctionDeclaration["role"],
    sketch: Sketch,
    parse: Parse,
  ) {
    super("function", functionGetters, sketch, parse);
  }
}

class LazyAggregate extends Lazy<"aggregate"> {
  declare readonly bases: AggregateDeclaration["bases"];
  constructor(
    readonly keyword: AggregateDeclaration["keyword"],
    sketch: Sketch,
    parse: Parse,
  ) {
    super("aggregate", aggregateGetters, sketch, parse);
  }
}

class LazyTemplate extends Lazy<"template"> {
  declare readonly template: TemplateDeclaration["template"];
  declare readonly body: TemplateDeclaration["body"];
  constructor(
    readonly isMixin: boolean,
    sketch: Sketch,
    parse: Parse,
  ) {
    super("template", templateGetters, sketch, parse);
  }
}

class LazyAlias extends Lazy<"alias"> {
  declare readonly target: AliasDeclaration["target"];
}

class LazyEnum extends Lazy<"enum"> {
  declare readonly members: EnumDeclaration["members"];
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
      return new Lazy(form, variableGetters, sketch, parse);
    case "alias":
      return new LazyAlias(form, aliasGetters, sketch, parse);
    case "enum":
      return new LazyEnum(form, enumGetters, sketch, parse);
    default:
      return new LazyAggregate(form, sketch, parse);
  }
}
