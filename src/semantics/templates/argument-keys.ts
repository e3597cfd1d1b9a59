import { merged } from "../model/lists.js";
import { isUnknownConstant, type Meaning } from "../model/meanings.js";
import { constantText } from "../model/names.js";
import { isProblem } from "../model/problems.js";
import type { Type } from "../model/types.js";
import { hasElement, unqualified } from "../model/types.js";

/** Equal for template arguments that make the same instance. */
export function meaningKey(meaning: Meaning): string {
  switch (meaning.kind) {
    case "type":
      return meaning.parameter ? `${meaning.parameter.flags}:${meaning.type.key}` : meaning.type.key;
    case "value": {
      const { constant, symbol, type } = meaning;
      if (symbol && (symbol.role !== "constant" || constant === undefined)) return `@${symbol.id}:${type.key}`;
      const text = constant === undefined || isUnknownConstant(constant) ? "?" : constantText(constant);
      return `${unqualified(type).key}=${text}`;
    }
    case "overloads":
      return merged(meaning.sets)
        .map(
          ({ symbol, templateArguments }) =>
            `@${symbol.id}${templateArguments ? `!(${listKey(templateArguments)})` : ""}`,
        )
        .join("|");
    case "lambda":
      return `@${meaning.symbol.id}`;
    case "sequence":
      return `(${listKey(meaning.items)})`;
    case "package":
      return `.${meaning.name}`;
    case "instance":
      return `@${meaning.instance.id}`;
    case "unknown":
      return `?${meaning.mayBeSequence ? "..." : ""}${meaning.missingModule ?? ""}`;
    default:
      return "?";
  }
}

export function listKey(meanings: readonly Meaning[]): string {
  const only = meanings[0];
  return only && meanings.length === 1 ? meaningKey(only) : meanings.map(meaningKey).join();
}

/** Whether it is not fully known, so that an instance made with it stands for many. */
export function isVague(meaning: Meaning): boolean {
  switch (meaning.kind) {
    case "type":
      return meaning.type.vague;
    case "value":
      return (
        meaning.type.vague ||
        (!meaning.symbol && (meaning.constant === undefined || isUnknownConstant(meaning.constant)))
      );
    case "sequence":
      return meaning.items.some(isVague);
    case "instance":
      return meaning.instance.vague;
    default:
      return isProblem(meaning);
  }
}

/** Whether more than a value is unknown about it. */
export function isGeneric(meaning: Meaning): boolean {
  if (meaning.kind === "sequence") return meaning.items.some(isGeneric);
  if (meaning.kind === "instance") return meaning.instance.generic;
  return meaning.kind === "type" || meaning.kind === "value" ? isGenericType(meaning.type) : isProblem(meaning);
}

function isGenericType(type: Type): boolean {
  if (!type.vague) return false;
  if ("symbol" in type) return type.symbol.scope.generic;
  return !hasElement(type) || isGenericType(type.element) || (type.kind === "map" && isGenericType(type.index));
}
