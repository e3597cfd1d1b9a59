import { braces, type TokenList } from "./token-list.js";

function afterUserDefined(list: TokenList, at: number): number {
  if (list.text(at + 1) === "(") return list.afterArguments(at);
  if (list.kind(at + 1) === undefined) return at;
  if (list.text(at + 2) !== "!" || list.kind(at + 3) === undefined) return list.afterArguments(at + 1);
  return list.afterArguments(list.partner(at + 3));
}

/**
 * The index after the attribute that starts at `at`, or `at` if none does. Words such as `const`, `ref` and `scope`
 * do not count, because only the grammar can tell what they belong to.
 */
export function afterAttribute(list: TokenList, at: number): number {
  switch (list.text(at)) {
    case "@":
      return afterUserDefined(list, at);
    case "align":
    case "deprecated":
    case "extern":
    case "pragma":
      return list.afterArguments(at);
    case "package":
      return list.text(at - 1) === "==" ? at : list.afterArguments(at);
    case "static":
      return /^(if|assert|foreach|foreach_reverse)$/.test(list.text(at + 1)) ? at : at + 1;
    case "final":
      return list.text(at + 1) === "switch" ? at : at + 1;
    case "synchronized":
      return /^(class|interface|abstract|final|static)$/.test(list.text(at + 1)) ? at + 1 : at;
    case "throw":
      return list.text(at + 1) === braces || list.text(at + 1) === ";" || list.text(at + 1) === ":" ? at + 1 : at;
    case "__rvalue":
      return list.text(at + 1) === "(" ? at : at + 1;
    case "private":
    case "protected":
    case "public":
    case "export":
    case "abstract":
    case "override":
    case "nothrow":
    case "pure":
    case "__gshared":
      return at + 1;
    default:
      return at;
  }
}
