import type { Parameter, Span } from "../../../src/syntax/ast/index.js";
import type { FunctionInSource } from "../openings.js";
import { usesOnlyBuiltInNames } from "./newcomers.js";
import { type Context, hijack, nearMiss, type Scheme } from "./scheme.js";

interface Rewrite extends Span {
  readonly text: string;
}

/** Plants a copy of the target, with one difference in its signature, just after it. */
function copyWith(differ: (target: FunctionInSource, context: Context) => Rewrite | undefined): Scheme["plant"] {
  return (context) => {
    const { target } = context.opening;
    const { source, declaration } = target;
    const { start, end, body, contracts, returnType } = declaration;
    if (source.path.startsWith("<std>/") || !body || contracts?.length || !source.endsLine(end)) return undefined;
    const rewrite = differ(target, context);
    if (!rewrite) return undefined;
    const header = source.text.slice(start, rewrite.start) + rewrite.text + source.text.slice(rewrite.end, body.start);
    // An inferred return type needs the body.
    const text = header + (returnType ? "{\n    assert(0);\n}" : source.slice(body));
    return [{ path: source.path, afterLine: source.lineOf(end - 1), text }];
  };
}

/** Rewrites one of the parameters that `differ` can. */
function parameterWith(differ: (parameter: Parameter, type: string, context: Context) => Rewrite | undefined) {
  return copyWith(({ source, declaration }, context) => {
    const rewrites = declaration.parameters.flatMap(
      (it) => (it.type && differ(it, source.slice(it.type), context)) ?? [],
    );
    return rewrites.length > 0 ? context.random.pick(rewrites) : undefined;
  });
}

function retyped(choices: (type: string) => readonly string[]): Scheme["plant"] {
  return parameterWith((parameter, type, { random }) => {
    const others = choices(type).filter((other) => other !== type);
    const isPlain = !parameter.defaultValue && !parameter.keywords.some((it) => it === "ref" || it === "out");
    if (!parameter.type || !isPlain || others.length === 0) return undefined;
    return { start: parameter.type.start, end: parameter.type.end, text: random.pick(others) };
  });
}

function qualifiedAs(qualifier: string, had: "const" | undefined): Scheme["plant"] {
  return copyWith(({ source, entry, declaration: { nameStart, parameters, body, attributes, template } }) => {
    const isMethod = entry.parent?.declaration.kind === "aggregate" && !attributes.keywords.includes("static");
    const own = attributes.keywords.find((it) => ["const", "inout", "immutable", "shared"].includes(it));
    if (!isMethod || !body || template || own !== had) return undefined;
    if (!had) return { start: body.start, end: body.start, text: `${qualifier} ` };
    const from = parameters.at(-1)?.end ?? nameStart;
    const index = source.text.slice(from, body.start).indexOf(had);
    return index < 0 ? undefined : { start: from + index, end: from + index + had.length, text: qualifier };
  });
}

const numbers = ["int", "uint", "long", "size_t", "ulong", "ubyte", "short", "double", "float", "char", "dchar"];

export const betterOverloadSchemes: readonly Scheme[] = [
  hijack(
    "parameter by reference",
    parameterWith(({ start, keywords, defaultValue }) =>
      keywords.length > 0 || defaultValue ? undefined : { start, end: start, text: "ref " },
    ),
  ),
  hijack(
    "another numeric type",
    retyped((type) => (numbers.includes(type) && type !== "int" ? ["int", "int", ...numbers] : [])),
  ),
  hijack(
    "string beside const characters",
    retyped((type) => (["const(char)[]", "const(void)[]"].includes(type) ? ["string"] : [])),
  ),
  hijack("mutable method beside a const one", qualifiedAs("", "const")),
  hijack(
    "without the default argument",
    copyWith(({ declaration: { parameters, returnType } }) => {
      const [last, previous] = [parameters.at(-1), parameters.at(-2)];
      return returnType && last?.defaultValue && { start: previous?.end ?? last.start, end: last.end, text: "" };
    }),
  ),
  hijack(
    "specialised template",
    copyWith(({ source, declaration: { template, parameters } }, { opening: { firstParameterType: type } }) => {
      const written = parameters[0]?.type && source.slice(parameters[0].type);
      const general = template?.parameters.find((it) => it.kind === "type" && source.slice(it) === written);
      if (!general || type === "" || !usesOnlyBuiltInNames(type)) return undefined;
      return { start: general.end, end: general.end, text: ` : ${type}` };
    }),
  ),
  nearMiss(
    "one more parameter",
    copyWith(({ declaration: { parameters, variadic } }) => {
      const last = parameters.at(-1);
      return last && !last.defaultValue && !variadic ? { ...last, start: last.end, text: ", void** extra" } : undefined;
    }),
  ),
  nearMiss(
    "wider numeric type",
    retyped((type) => (numbers.includes(type) ? ["real"] : [])),
  ),
  nearMiss(
    "const characters beside string",
    retyped((type) => (type === "string" ? ["const(char)[]", "wstring"] : [])),
  ),
  nearMiss("const method beside a mutable one", qualifiedAs("const", undefined)),
  nearMiss("shared method beside a const one", qualifiedAs("shared const", "const")),
];
