import { getOrAdd } from "../../collections.js";
import type { Meaning } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import type { DSymbol, Instance } from "../model/symbols.js";
import type { Type } from "../model/types.js";

/** Tells which instances have been handed one of some declarations, however deep in their arguments. */
export class Carriers {
  private readonly known = new Map<Instance, boolean>();

  constructor(
    private readonly isSought: (symbol: DSymbol) => boolean,
    /** Whether a type that an instance declares stands for that instance's arguments. */
    private readonly opensTypes = true,
  ) {}

  has(instance: Instance): boolean {
    return getOrAdd(
      this.known,
      instance,
      () => instance.arguments.some((it) => this.inMeaning(it)) || this.enclose(instance.template.scope),
    );
  }

  /** Whether a scope is inside such an instance. */
  enclose({ owner }: Scope): boolean {
    if (owner.kind === "module") return false;
    return owner.kind === "instance" ? this.has(owner) : this.enclose(owner.scope);
  }

  private inSymbol(symbol: DSymbol): boolean {
    return this.isSought(symbol) || this.enclose(symbol.scope);
  }

  private inMeaning(meaning: Meaning): boolean {
    switch (meaning.kind) {
      case "type":
        return this.inType(meaning.type);
      case "value":
        return this.inType(meaning.type) || (meaning.symbol !== undefined && this.inSymbol(meaning.symbol));
      case "lambda":
        return this.inSymbol(meaning.symbol);
      case "overloads":
        return meaning.sets.some((set) =>
          set.some((it) => this.inSymbol(it.symbol) || it.templateArguments?.some((each) => this.inMeaning(each))),
        );
      case "sequence":
        return meaning.items.some((it) => this.inMeaning(it));
      case "instance":
        return this.inSymbol(meaning.instance.template) || this.has(meaning.instance);
      case "package":
        return true;
      default:
        return false;
    }
  }

  inType(type: Type): boolean {
    switch (type.kind) {
      case "aggregate":
      case "enum":
        return this.opensTypes ? this.inSymbol(type.symbol) : this.isSought(type.symbol);
      case "map":
        return this.inType(type.index) || this.inType(type.element);
      case "delegate":
        return this.inType(type.signature);
      case "function":
        return this.inType(type.returns) || type.parameters.some((it) => this.inType(it.type));
      default:
        return "element" in type && this.inType(type.element);
    }
  }
}
