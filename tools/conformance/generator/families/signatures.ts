import type { Random } from "../../random.js";
import type { Theme } from "./themes.js";

export interface Signature {
  /** Absent for a plain function. */
  readonly templateParameters?: string;
  readonly parameters: string;
  readonly constraint?: string;
}

export function plainSignature(random: Random, theme: Theme, arity: number): Signature {
  const parameters = Array.from({ length: arity }, (_, index) => {
    const storage = random.chance(75)
      ? ""
      : random.pick(["ref ", "ref ", "const ref ", "out ", "in ", "lazy ", "scope "]);
    const type = random.pick(theme.types);
    return storage === "out " && /const|immutable/.test(type) ? `${type} p${index}` : `${storage}${type} p${index}`;
  });
  if (random.chance(80)) return { parameters: parameters.join(", ") };
  const type = random.pick(theme.types);
  const tail = random.pick([`${type} extra = (${type}).init`, `${type}[] rest...`, "..."]);
  return { parameters: [...parameters.slice(0, random.between(arity - 1, arity)), tail].join(", ") };
}

const patterns = [
  "T",
  "T",
  "T",
  "const T",
  "ref T",
  "auto ref T",
  "T[]",
  "const(T)[]",
  "T*",
  "inout(T)",
  "immutable T",
];

export function templateSignature(random: Random, theme: Theme, arity: number): Signature {
  const type = (): string => random.pick(theme.types);
  const others = (): string =>
    Array.from({ length: arity - 1 }, (_, index) => `, ${random.chance(50) ? "T" : type()} q${index}`).join("");
  const first = (templateParameters: string, pattern: string): Signature => ({
    templateParameters,
    parameters: `${pattern} p${others()}`,
  });
  return random.oneOf<Signature>(
    () => first("T", random.pick(patterns)),
    () => ({ ...first("T", random.pick(patterns)), constraint: constraint(random, theme) }),
    () => ({ ...first("T", "T"), constraint: constraint(random, theme) }),
    () => first(`T : ${type()}`, "T"),
    () =>
      first(
        random.pick(["T : E[], E", "T : E*, E", "T : V[K], V, K", "T : E[n], E, size_t n", "T : Of!E, alias Of, E"]),
        "T",
      ),
    () =>
      random.oneOf(
        () => first("T, size_t n", "T[n]"),
        () => first("T, K", "T[K]"),
        () => first(`T = ${type()}`, type()),
      ),
    () => ({ templateParameters: "", ...plainSignature(random, theme, arity) }),
    () => ({ templateParameters: "T...", parameters: random.pick(["T all", "auto ref T all", `${type()} p, T rest`]) }),
    () => ({
      templateParameters: "T, U...",
      parameters: "T p, U rest",
      constraint: `U.length ${random.pick(["==", "<", ">="])} 1`,
    }),
  );
}

function constraint(random: Random, theme: Theme): string {
  const type = (): string => random.pick(theme.types);
  const test = (): string =>
    random.oneOf(
      () => `is(T : ${type()})`,
      () => `is(${type()} : T)`,
      () => `is(immutable T == immutable ${type()})`,
      () =>
        `is(T == ${random.pick([type(), "struct", "class", "interface", "enum", "delegate", "const", "E[], E", "E*, E"])})`,
      () =>
        `__traits(${random.pick(["isIntegral", "isFloating", "isUnsigned", "isScalar", "isArithmetic", "isStaticArray", "isAssociativeArray"])}, T)`,
      () =>
        `is(typeof(${random.pick(["T.init + 1", "T.init[0]", "*T.init", "T.init.length", "T.init.value", "T.init(1)", "T.init is null"])}))`,
      () => `__traits(compiles, (T t) { ${random.pick(["t = t;", "t++;", "foreach (e; t) {}", `${type()} u = t;`])} })`,
      () => `(T.sizeof ${random.pick(["<", "==", ">"])} ${random.pick([2, 4, 8])})`,
    );
  return random.oneOf(
    test,
    test,
    () => `!${test()}`,
    () => `${test()} ${random.pick(["&&", "||", "&& !"])} ${test()}`,
  );
}

/** `head` is all before the parameter lists, such as `void f`. */
export function declare(head: string, signature: Signature, qualifier = ""): string {
  const { templateParameters, parameters, constraint } = signature;
  const lists = `${templateParameters === undefined ? "" : `(${templateParameters})`}(${parameters})`;
  return [head + lists, qualifier, constraint && `if (${constraint})`, "{}"].filter(Boolean).join(" ");
}
