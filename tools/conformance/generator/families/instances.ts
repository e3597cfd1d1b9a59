import type { Random } from "../../random.js";
import { candidate, line, type Program, probe } from "../program.js";
import { list } from "./themes.js";

const declarations = [
  "enum Level { low, high }",
  "interface Named {}",
  "class Node {}",
  "class Leaf : Node, Named {}",
  "struct Plain { int value; }",
  "struct Number { int value; alias value this; }",
  "struct Box(T) { T value; }",
  "struct Grid(T, size_t n) { T[n] cells; }",
  "class Holder(T) {}",
  "class IntHolder : Holder!int {}",
  "template Same(T) { alias Same = T; }",
  "int counter;",
  "enum small = 1;",
  "immutable long fixed = 2;",
  'enum greeting = "a";',
  "int twice(int n) { return n * 2; }",
];

/** `_` is the parameter's name, and `X` and `Y` are names that it deduces. */
const parameterForms = list(
  [
    "_ | _ | _ | _ : int | _ : long | _ : double | _ : const(int) | _ : string | _ : const(char)[] | _ : Node | _ : Named | _ : Object | _ : Plain | _ : void*",
    "_ : _[] | _ : _* | _ : const(_) | _ : immutable(_) | _ : X[], X | _ : const(X)[], X | _ : X*, X | _ : X[Y], X, Y | _ : X[Y], X, size_t Y",
    "_ : Box!X, X | _ : Box!int | _ : Holder!X, X | _ : X!Y, alias X, Y... | _ : Grid!(X, Y), X, size_t Y | _ : X function(Y), X, Y... | _ = int",
    'int _ | long _ | bool _ | char _ | double _ | string _ | Level _ | int _ : 1 | long _ : 2 | string _ : "a" | size_t _ = 1',
    "alias _ | alias _ | alias _ = twice | _...",
  ].join(" | "),
);

const typeArguments = list(
  [
    "int | int | const(int) | immutable(int) | long | ubyte | double | Level | string | char[] | int[] | const(int[]) | int[2] | int[string] | int* | const(int)*",
    "Node | Leaf | const(Leaf) | Named | Plain | Number | Box!int | Box!string | const(Box!int) | Grid!(int, 2) | IntHolder | typeof(null) | int function(int)",
  ].join(" | "),
);

const otherArguments = list(
  `1 | 2 | 1L | 300 | true | 'a' | 1.5 | "a" | "b"w | Level.high | small | fixed | greeting | counter | twice | twice(1) | Box | Same | n => n`,
);

/** Overloaded templates that are chosen by written arguments alone, each with a function that shows the choice. */
export function instances(random: Random): Program {
  const arity = random.pick([1, 1, 2]);
  const parameter = (position: number): string =>
    random.pick(parameterForms).replace(/\b(_|X|Y)\b/g, (name) => `${name === "_" ? "P" : name}${position}`);
  // What a specialisation deduces has to follow every parameter that is written.
  const header = (): string =>
    arity === 1 ? parameter(0) : `${parameter(0).replace(/.*(,|\.\.\.|=).*/, "P0")}, ${parameter(1)}`;
  const keyword = random.pick(["template", "struct"]);
  const candidates = [...new Set(random.several(3, 7, header))].map((parameters) =>
    candidate(`${keyword} Chosen(${parameters}) { static void f() {} }`),
  );
  const argument = (): string => random.pick(random.chance(65) ? typeArguments : otherArguments);
  const probes = Array.from({ length: 14 }, (_, index) => {
    const length = random.chance(90) ? arity : random.between(0, 3);
    return probe(`void test${index}() { Chosen!(${Array.from({ length }, argument).join(", ")}).f(); }`);
  });
  return new Map([["app", [...declarations.map(line), ...candidates, ...probes]]]);
}
