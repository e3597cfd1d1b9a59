import type { Random } from "../../random.js";
import { candidate, line, type Program, probe } from "../program.js";
import { list } from "./themes.js";

const declarations = [
  "import std.meta, std.range.primitives, std.traits;",
  "enum Level { low, high }",
  'enum Name : string { first = "a" }',
  "interface Named {}",
  "class Node { int value; void run() {} }",
  "final class Leaf : Node, Named {}",
  "struct Plain { int value; }",
  "struct Linked { int* next; ~this() {} }",
  "struct Number { int value; alias value this; }",
  "struct Text { string text; alias text this; }",
  "struct Unique { @disable this(this); }",
  "struct Input { int front; bool empty; void popFront() {} }",
  "struct Endless { enum empty = false; dchar front() const { return 0; } void popFront() {} Endless save() { return this; } }",
  "struct Sink { void put(char c) {} int opCall(int n) { return n; } }",
  "struct Box(T) { T value; size_t length() const { return 1; } }",
];

const types = list(
  [
    "bool | ubyte | int | const(int) | shared(long) | ulong | char | immutable(dchar) | float | real | Level | Name | typeof(null) | void*",
    "string | string | wstring | dstring | char[] | const(char[]) | char[2] | int[] | immutable(int)[] | int[2] | void[] | string[] | int[string] | int*",
    "Named | Node | const(Node) | Leaf | Object | Plain | const(Plain) | Plain* | Linked | Number | Text | Unique | Input | Endless | Sink | Box!int",
    "int function(int) | void delegate(const(char)[])",
  ].join(" | "),
);

const predicates = list(
  [
    "isIntegral | isFloatingPoint | isNumeric | isSigned | isUnsigned | isBoolean | isScalarType | isBasicType | isSomeChar | isSomeString | isNarrowString",
    "isAutodecodableString | isConvertibleToString | isArray | isDynamicArray | isStaticArray | isAssociativeArray | isPointer | isAggregateType | isBuiltinType",
    "isMutable | isCopyable | isAssignable | isIterable | isCallable | isDelegate | isFunctionPointer | isSomeFunction | isEqualityComparable | isOrderingComparable",
    "hasIndirections | hasAliasing | hasElaborateDestructor | hasElaborateAssign | hasElaborateCopyConstructor | hasUnsharedAliasing",
    "isInputRange | isForwardRange | isBidirectionalRange | isRandomAccessRange | isInfinite | hasLength | hasSlicing | hasAssignableElements | hasLvalueElements",
  ].join(" | "),
);

/** `A` and `B` are types, and `P` a predicate. */
const tests = list(
  [
    "P!A | P!A | P!A | P!A | P!A | P!(Unqual!A) | P!(ElementType!A) | P!(OriginalType!A) | allSatisfy!(P, A, B) | anySatisfy!(P, A, B)",
    "is(A : B) | isImplicitlyConvertible!(A, B) | isAssignable!(A, B) | isOutputRange!(A, B) | isOutputRange!(A, char) | is(CommonType!(A, B) == void)",
    "is(ElementType!A == dchar) | is(ElementEncodingType!A : char) | is(ForeachType!A : int) | is(StringTypeOf!A) | is(Unsigned!A) | is(KeyType!A)",
    'isInstanceOf!(Box, A) | hasMember!(A, "value") | __traits(hasMember, A, "length") | (Fields!A.length == 1) | is(ReturnType!A == int) | is(Parameters!A)',
    "(staticIndexOf!(A, B, int, string) >= 0) | (Filter!(P, A, B).length == 1) | is(staticMap!(Unqual, A, B)[0] == A) | (NoDuplicates!(A, B, int).length == 3)",
    "is(Select!(P!A, A, B) == A) | is(Largest!(A, B) == A) | is(CopyTypeQualifiers!(A, B) == B) | (A.sizeof > B.sizeof)",
    "is(typeof(A.init == B.init)) | is(typeof(A.init < B.init)) | is(typeof(A.init ~ B.init)) | is(typeof(cast(A) B.init)) | is(typeof([A.init, B.init]))",
    "__traits(compiles, (A a, B b) { a = b; }) | __traits(compiles, (A a, B b) { a ~= b; }) | __traits(compiles, (A a, B b) { a += b; }) | __traits(compiles, (A a) { if (a) {} })",
  ].join(" | "),
);

/** Pairs of templates that a condition on types tells apart, mostly by way of the standard library's traits. */
export function conditions(random: Random): Program {
  const pairs = Array.from({ length: 12 }, (_, index) => {
    const condition = random.pick(tests).replaceAll(/\bP\b/g, random.pick(predicates));
    return [
      candidate(`void f(int n : ${index}, A, B)() if (${condition}) {}`),
      candidate(`void f(int n : ${index}, A, B)() if (!${condition}) {}`),
      probe(`void test${index}() { f!(${index}, ${random.pick(types)}, ${random.pick(types)})(); }`),
    ];
  });
  return new Map([["app", [...declarations.map(line), ...pairs.flat()]]]);
}
