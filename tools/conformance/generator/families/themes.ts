import type { Random } from "../../random.js";
import { line, type Piece } from "../program.js";

/** Types and values that convert to one another in many ways, so that most overloads compete for most calls. */
export interface Theme {
  readonly declarations: readonly Piece[];
  /** For parameters, and for the variables that are passed. */
  readonly types: readonly string[];
  /** An argument. `variable` declares a variable of a type and gives its name. */
  argument(random: Random, variable: (type: string) => string): string;
}

export const list = (text: string): string[] => text.split(/ +\| +/);

function theme(declarations: readonly string[], types: string, literals: string, uses: readonly string[] = []): Theme {
  return {
    declarations: declarations.map(line),
    types: list(types),
    argument(random, variable) {
      if (random.chance(35)) return random.pick(list(literals));
      const name = variable(random.pick(list(types)));
      return random.chance(75) ? name : random.pick(["rvalue(_)", ...uses]).replaceAll("_", name);
    },
  };
}

const integers = list("bool | byte | ubyte | short | ushort | int | uint | long | ulong | char | wchar | dchar");
const numberTypes = [
  ...integers,
  ...list("int | long | float | double | real | Level | Flag | const(int) | immutable(long)"),
];
const integerLiterals = list(
  "0 | 1 | 2 | -1 | 127 | 128 | 255 | 256 | 40_000 | 70_000 | 1u | 1L | 300UL | 0xFFFF_FFFF | 3_000_000_000 | true | 'a' | 'é' | '\\U0001F600' | small | large | fixed | Level.high | Flag.on | int.max | ubyte.max | int.sizeof",
);

function integerExpression(random: Random, variable: (type: string) => string, depth: number): string {
  if (depth === 0) return random.chance(50) ? random.pick(integerLiterals) : variable(random.pick(integers));
  const operand = (): string => integerExpression(random, variable, random.between(0, depth - 1));
  return random.oneOf(
    () => `(${operand()} ${random.pick(["+", "-", "*", "&", "|", "^", "<", "=="])} ${operand()})`,
    () =>
      `(${operand()} ${random.pick(["& 1", "& 0x7F", "& 0xFFFF", "% 10", "/ 256", ">> 8", ">> 24", ">>> 28", "<< 1"])})`,
    () => `(${random.pick(["-", "~", "+", "!"])}(${operand()}))`,
    () => `(cast(${random.pick(integers)}) ${operand()})`,
    () => `(${variable("bool")} ? ${operand()} : ${operand()})`,
  );
}

const numbers: Theme = {
  declarations: [
    "enum Level { low, high }",
    "enum Flag : ubyte { off, on }",
    "enum small = 100;",
    "enum long large = 100_000;",
    "immutable int fixed = 7;",
  ].map(line),
  types: numberTypes,
  argument: (random, variable) =>
    random.oneOf(
      () => variable(random.pick(numberTypes)),
      () => random.pick([...integerLiterals, "1.5", "1.5f", "1.5L", "double.nan"]),
      () => integerExpression(random, variable, 2),
      () => `${variable(random.pick(numberTypes))} * ${variable(random.pick(numberTypes))}`,
    ),
};

const strings = theme(
  ['enum Name : string { first = "a" }', 'enum greeting = "hi";'],
  "string | string | wstring | dstring | char[] | const(char)[] | const(char[]) | immutable(char[]) | const(wchar)[] | const(char)* | char* | immutable(char)* | char[2] | const(void)[] | const(ubyte)[] | Name | char | dchar",
  `"hi" | "hi"c | "hi"w | "hi"d | "" | "abc" | null | ['h', 'i'] | 'h' | greeting | Name.first | "h" ~ "i" | "hi".dup | "hi".idup | "hi".ptr | "hi"[0] | int.stringof | __FILE__`,
  ["_[]", "_[0 .. 1]", "_ ~ _", "_[0]"],
);

const arrays = theme(
  [],
  "int[] | int[] | long[] | ubyte[] | double[] | const(int)[] | immutable(int)[] | const(int[]) | shared(int)[] | int[2] | int[3] | long[2] | const(int)[2] | void[] | const(void)[] | int[][] | const(int[])[] | int[string] | const(int[string]) | long[string] | int",
  `[1, 2] | [1, 2, 3] | [1L, 2] | [300] | [1.5] | [] | null | [[1]] | ["a": 1] | new int[2] | [1, 2].idup | 1`,
  ["_[]", "_[0 .. 2]", "_ ~ _", "_[0]"],
);

const pointers = theme(
  ["struct Node { int value; }", "int global;", "immutable int constant = 1;"],
  "int* | const(int)* | const(int*) | immutable(int)* | shared(int)* | shared(const(int))* | long* | void* | const(void)* | int** | const(int*)* | const(int)** | Node* | const(Node)* | typeof(null) | bool",
  "null | &global | &constant | new int | new Node | new immutable(int)(1) | cast(void*) null | 0",
  ["&_", "*_", "_ + 1"],
);

const classes = theme(
  [
    "interface Named {}",
    "interface Titled : Named {}",
    "class Node {}",
    "class Leaf : Node, Named {}",
    "class Twig : Leaf, Titled {}",
    "class Bud : Node {}",
  ],
  "Object | Node | Leaf | Twig | Bud | Named | Titled | const(Object) | const(Node) | const(Leaf) | immutable(Leaf) | shared(Node) | Node[] | Leaf[] | const(Node)[] | typeof(null) | void*",
  "null | new Node | new Leaf | new Twig | new immutable(Twig) | new const(Bud) | [new Leaf] | [new Leaf, new Bud] | (true ? new Twig : new Bud)",
  ["cast(const) _", "cast() _"],
);

const structs = theme(
  [
    "struct Plain { int value; }",
    "struct Linked { int* next; }",
    "struct Number { int value; alias value this; }",
    "struct Wrapper { Plain plain; alias plain this; }",
    "struct Outer { Number get() const { return Number(); } alias get this; }",
    "struct Box(T) { T value; }",
  ],
  "Plain | const(Plain) | immutable(Plain) | shared(Plain) | Linked | const(Linked) | immutable(Linked) | Number | const(Number) | Wrapper | Outer | Box!int | Box!long | const(Box!int) | int | long | double",
  "Plain() | Plain.init | Linked() | const(Linked)() | immutable(Plain)(1) | Number(1) | Wrapper() | Outer() | Box!int(1) | 1",
  ["cast(const) _"],
);

const callables = theme(
  ["int twice(int n) { return n * 2; }", "int safely(int n) @safe pure nothrow { return n; }"],
  "int function(int) | int delegate(int) | long delegate(int) | int delegate(long) | void delegate() | int delegate() | int delegate(int, int) | int function(int) @safe | int delegate(int) pure nothrow | bool delegate(string) | int",
  "&twice | &safely | (int n) => n | n => n | n => 1 | (a, b) => a | () => 1 | { } | delegate(int n) => n | function(int n) => n | (string s) => true | null | twice(1)",
);

export const themes: readonly Theme[] = [numbers, numbers, strings, arrays, pointers, classes, structs, callables];
