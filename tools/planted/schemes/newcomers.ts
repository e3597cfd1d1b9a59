import { visibilityOf } from "../../../src/diff/outline.js";
import { tokenize } from "../../../src/syntax/tokens.js";
import type { Opening } from "../openings.js";

/** Lets any caller call a function, whatever its own attributes. */
export const permissive = "@trusted pure nothrow @nogc";

const namesKnownEverywhere = ["string", "wstring", "dstring", "size_t", "ptrdiff_t", "Object"];

export function usesOnlyBuiltInNames(code: string): boolean {
  return tokenize(code).tokens.every(({ kind, text }) => kind !== "identifier" || namesKnownEverywhere.includes(text));
}

/** A function with the target's signature, where that can be spelled in any module. */
function twin({ name, target: { source, entry, declaration } }: Opening, prefix: string): string | undefined {
  const { returnType, parameters, template, variadic, attributes } = declaration;
  if (!returnType || template || variadic || entry.parent?.declaration.kind === "template") return undefined;
  const spans = [
    returnType,
    ...parameters.flatMap(({ type, defaultValue }) => [type ?? [], defaultValue ?? []].flat()),
  ];
  if (!spans.every((span) => usesOnlyBuiltInNames(source.slice(span)))) return undefined;
  const result = `${attributes.keywords.includes("ref") ? "ref " : ""}${source.slice(returnType)}`;
  const list = parameters.map((parameter) => source.slice(parameter)).join(", ");
  if (/\binout\b/.test(result)) return undefined;
  return `${prefix}${result} ${name}(${list}) ${permissive}\n{\n    assert(0);\n}`;
}

interface Forwarding {
  readonly prefix: string;
  /** As a member, it passes `this` first. */
  readonly isMember?: boolean;
}

function forwardingBody({ name, target }: Opening, call: string): string {
  return `{\n    import ${target.source.module} : original = ${name};\n    return ${call};\n}`;
}

/** A template that takes any arguments and gives the target's result, so that the code around the call compiles. */
export function forwarder(opening: Opening, { prefix, isMember }: Forwarding): string | undefined {
  const { name, isFree, target, hasTemplateArguments } = opening;
  const isAtHome = isMember && opening.receivers[0]?.path === target.source.path;
  if (!isFree || (!isAtHome && visibilityOf(target.entry.parent ?? target.entry) !== "public")) return undefined;
  const call = `original${hasTemplateArguments ? "!Explicit" : ""}(${isMember ? "this, " : ""}args)`;
  const header = `auto ref ${name}(${isMember ? "this Self, " : ""}Args...)(auto ref Args args)`;
  const body = forwardingBody(opening, call);
  // In a function, a template cannot be declared `static`.
  const [outer, inner] = prefix === "static " ? ["", prefix] : [prefix, ""];
  return hasTemplateArguments
    ? `${outer}template ${name}(Explicit...)\n{\n${inner}${header}\n${body}\n}`
    : `${prefix}${header}\n${body}`;
}

/** Something of the target's name that accepts the call. `prefix` holds attributes, such as `static `. */
export function rival(opening: Opening, prefix = ""): string | undefined {
  return twin(opening, prefix) ?? forwarder(opening, { prefix });
}

/** An `opDispatch` that would forward the call, if `accepted` were its name. */
export function dispatcher(opening: Opening, accepted: string): string {
  const header = `auto ref opDispatch(string name, this Self, Args...)(auto ref Args args) if (name == "${accepted}")`;
  return `${header}\n${forwardingBody(opening, "original(this, args)")}`;
}
