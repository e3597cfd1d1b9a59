import { query } from "../engine/query.js";
import { Flag, flagNames, passingFlags, qualifierFlags } from "./flags.js";
import {
  type Constant,
  flatten,
  isList,
  isMapConstant,
  isPointerConstant,
  isStructConstant,
  knownConstant,
  type Meaning,
} from "./meanings.js";
import type { Scope } from "./scope.js";
import type { DSymbol, Owner } from "./symbols.js";
import { type FunctionType, stringType, type Type } from "./types.js";

/** `plain` is what `.stringof` gives; `qualified` tells types of one name apart. */
export type NameStyle = "plain" | "qualified";

/** The name with its module and aggregates, and no template arguments. An eponymous member is named once. */
export function qualifiedName(symbol: DSymbol | Owner): string {
  if (symbol.kind === "module") return symbol.name;
  if (symbol.kind === "instance") return qualifiedName(symbol.template);
  const { owner } = symbol.scope;
  const outer = qualifiedName(owner);
  if (!symbol.name || (owner.kind === "instance" && owner.template.name === symbol.name)) return outer;
  return `${outer}.${symbol.name}`;
}

/** The arguments of the instances around a scope, which tell apart the types that each of them declares. */
const enclosingArguments: (scope: Scope) => string = query(({ owner }: Scope): string => {
  if (owner.kind === "module") return "";
  if (owner.kind !== "instance") return enclosingArguments(owner.scope);
  return enclosingArguments(owner.template.scope) + argumentList(owner.arguments, "qualified");
});

function declaredName({ name, scope }: DSymbol): string {
  const { owner } = scope;
  return owner.kind === "instance" && owner.template.name === name
    ? name + argumentList(owner.arguments, "plain")
    : name;
}

export function argumentList(meanings: readonly Meaning[], style: NameStyle): string {
  const items = flatten(meanings);
  const list = items.map((item) => meaningName(item, style)).join(", ");
  const [only] = items;
  const bare = items.length === 1 && (only?.kind === "value" || (only?.kind === "type" && /^[a-z]+$/.test(list)));
  return bare ? `!${list}` : `!(${list})`;
}

function functionName(type: FunctionType, keyword: string, style: NameStyle): string {
  const parameters = type.parameters.map(({ type, flags }) =>
    [...flagNames(flags & passingFlags), typeName(type, style)].join(" "),
  );
  if (type.variadic) parameters.push("...");
  const head = `${typeName(type.returns, style)}${keyword}(${parameters.join(", ")})`;
  return [head, ...flagNames(type.flags & ~Flag.ref)].join(" ");
}

/** `outer` holds the qualifiers already written around it, which D does not repeat. */
export function typeName(type: Type, style: NameStyle, outer = 0): string {
  const inner = (element: Type): string => typeName(element, style, type.qualifiers);
  const body = ((): string => {
    switch (type.kind) {
      case "pointer":
        return type.element.kind === "function"
          ? functionName(type.element, " function", style)
          : `${inner(type.element)}*`;
      case "array":
        return type.element.key === stringType.element.key && !(type.qualifiers & Flag.immutable && outer)
          ? "string"
          : `${inner(type.element)}[]`;
      case "staticArray":
        return `${inner(type.element)}[${type.length}]`;
      case "map":
        return `${inner(type.element)}[${typeName(type.index, style)}]`;
      case "function":
        return functionName(type, "", style);
      case "delegate":
        return functionName(type.signature, " delegate", style);
      case "aggregate":
      case "enum":
        return style === "plain"
          ? declaredName(type.symbol)
          : qualifiedName(type.symbol) + enclosingArguments(type.symbol.scope);
      default:
        return type.name;
    }
  })();
  return flagNames(type.qualifiers & ~outer & qualifierFlags).reduce((text, name) => `${name}(${text})`, body);
}

export function constantText(constant: Constant): string {
  if (typeof constant === "string") return JSON.stringify(constant);
  if (isList(constant)) return `[${constant.map(constantText).join(", ")}]`;
  if (isStructConstant(constant)) return `{${[...constant.fields.values()].map(constantText).join(", ")}}`;
  if (isMapConstant(constant))
    return `[${constant.entries.map((entry) => entry.map(constantText).join(": ")).join(", ")}]`;
  return isPointerConstant(constant) ? `&${constant.id}` : String(constant);
}

export function meaningName(meaning: Meaning, style: NameStyle): string {
  switch (meaning.kind) {
    case "type":
      return typeName(meaning.type, style);
    case "value": {
      const constant = knownConstant(meaning);
      if (constant === undefined) return meaning.symbol?.name ?? "?";
      if (meaning.type.kind === "basic" && meaning.type.name === "bool") return String(constant === 1n);
      // `.stringof` of an instance is mixed in again, where a bare number would not be the enum.
      if (meaning.type.kind !== "enum" || style !== "plain") return constantText(constant);
      const owner = declaredName(meaning.type.symbol);
      return meaning.symbol?.scope.owner.kind === "enum"
        ? `${owner}.${meaning.symbol.name}`
        : `cast(${owner})${constantText(constant)}`;
    }
    case "overloads":
    case "package":
      return meaning.name;
    case "instance":
      return meaning.instance.template.name + argumentList(meaning.instance.arguments, style);
    case "sequence":
      return `(${meaning.items.map((item) => meaningName(item, style)).join(", ")})`;
    case "lambda":
      return "function literal";
    default:
      return "?";
  }
}
