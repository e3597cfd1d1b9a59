import type { Random } from "../../random.js";
import { candidate, line, type Program, probe } from "../program.js";
import { list } from "./themes.js";

const declarations = [
  "enum Level : ubyte { low, high }",
  "struct Pair(T) { T first; T[] rest; T get() { return first; } ref inout(T) at() inout return { return first; } auto both() const { return [first, first]; } }",
  "struct Range(T) { T front; bool empty; void popFront() {} }",
  "struct Walker(T) { int opApply(scope int delegate(ref T) visit) { return 0; } int opApply(scope int delegate(size_t, T) visit) { return 0; } }",
  'struct Table(T) { T opIndex(size_t i) { assert(0); } T[] opIndex() { assert(0); } T[] opSlice(size_t a, size_t b) { assert(0); } size_t opDollar() { return 0; } T opUnary(string op)() { assert(0); } T* opBinaryRight(string op : "in")(int key) { assert(0); } }',
  "struct Proxy(T) { T value; alias value this; }",
  "class Holder(T) { T value; final T get() { return value; } }",
  "T same(T)(T value) { return value; }",
  "auto ref pass(T)(auto ref T value) { return value; }",
  "inout(T) head(T)(inout(T)[] items) { return items[0]; }",
  "auto either(A, B)(bool which, A a, B b) { if (which) return a; return b; }",
  "auto apply(alias action, T)(T value) { return action(value); }",
  "auto last(T...)(T all) { return all[$ - 1]; }",
  "template Element(T : E[], E) { alias Element = E; }",
];

const scalars = list(
  "bool | byte | ubyte | short | int | int | uint | long | ulong | char | dchar | float | double | Level",
);

/** `T` is a scalar type, `{X}` a new variable of type X, and `_` an expression of some scalar type. */
const scalarForms = list(
  [
    "{T} | {const(T)} | {immutable(T)} | {shared(T)} | *{T*} | *{const(T*)} | (T).init | (T).max | (T).sizeof | cast(T) _ | T(1) | 1 | 2u | 1.5f | 'c'",
    "(_ + _) | (_ * _) | (_ & _) | (_ << _) | (_ ^^ _) | (_ < _) | (_ && _) | (-(_)) | (!(_)) | ({bool} ? _ : _) | ({T} = 1) | ({T} += 1) | {T}++",
    "{T[]}[0] | {const(T[])}[$ - 1] | {T[2]}[1] | {T[][]}[0][0] | {T[]}.length | {T[]}.ptr[0] | {T[]}.dup[0] | {T[]}.idup[0] | [_, _][0] | ({T[]} ~ {T[]})[0]",
    '{T[string]}["k"] | {T[string]}.get("k", (T).init) | {T[string]}.values[0] | {int[T]}.keys[0] | {T[string]}.byValue.front | {T[int]}.byKeyValue.front.value | *("k" in {T[string]})',
    "{Pair!T}.first | {const(Pair!T)}.first | {immutable(Pair!T)}.rest[0] | {Pair!T*}.get | {const(Pair!T)}.at | {Pair!T}.both[0] | {Pair!T}.tupleof[0]",
    "{Table!T}[0] | {Table!T}[$ - 1] | {Table!T}[][0] | {Table!T}[0 .. $][0] | (-{Table!T}) | *(1 in {Table!T}) | ({Proxy!T} + 1) | {Proxy!(T[])}[0]",
    "{Holder!T}.get | {const(Holder!T)}.value | (new Holder!T).value | {T delegate()}() | {T function(int)}(1) | (() => _)() | ((x) => x * 2)(_)",
    "same(_) | same!T(_) | pass(_) | (_).same | head({immutable(T)[]}) | {T[]}.head | either(true, _, _) | apply!(x => x + 1)(_) | last(_, _)",
    'typeof(_).init | Element!(T[]).init | mixin("1 + 1L") | __traits(getMember, {Pair!T}, "first")',
  ].join(" | "),
);

/** `CALL(x)` is the probe. */
const statementForms = list(
  [
    "CALL(_); | CALL(_); | CALL(_); | CALL(_); | CALL([_, _]); | CALL(&{T}); | CALL({T[2]}[]); | CALL({const(T[])}[1 .. $]); | CALL({T[]} ~ _); | CALL(new T[1]);",
    "auto x = _; CALL(x); | const x = _; CALL(&x); | immutable x = [_]; CALL(x); | if (auto x = _) CALL(x); | for (auto x = _; ; ) CALL(x); | auto inner() { return _; } CALL(inner);",
    "foreach (x; {T[]}) CALL(x); | foreach (x, y; {T[]}) CALL(x); | foreach (ref x; {const(T)[]}) CALL(&x); | foreach (x; _ .. _) CALL(x); | foreach (x, y; {int[T]}) CALL(x);",
    'foreach (x; {Range!T}) CALL(x); | foreach (x; {Walker!T}) CALL(x); | foreach (x, y; {Walker!T}) CALL(y); | foreach (x; {Table!T}) CALL(x); | foreach (x; "s"w) CALL(x);',
    "with ({Pair!T}) CALL(first); | apply!((x) { CALL(x); })(_); | void delegate(T) action = (x) { CALL(x); };",
  ].join(" | "),
);

/** An overload for every type that an expression may have, so that the choice shows the type. */
export function expressions(random: Random): Program {
  const types = [...new Set(scalars), "ushort", "wchar", "real"];
  const candidates = [
    ...types.flatMap((type) => [type, `${type}[]`, `const(${type})[]`, `${type}*`, `const(${type})*`]),
    ...types.map((type) => `ref ${type}`),
  ].map((type) => candidate(`void f(${type} p) {}`));
  const probes = Array.from({ length: 20 }, (_, index) => {
    const parameters: string[] = [];
    const expand = (form: string, depth: number): string =>
      form
        .replaceAll(/\bT\b/g, random.pick(scalars))
        .replace(/\{([^ {}][^{}]*)\}/g, (_, type) => `v${parameters.push(`${type} v${parameters.length}`) - 1}`)
        .replace(/\b_\b/g, () => expand(depth > 0 ? random.pick(scalarForms) : "{T}", depth - 1));
    const statement = expand(random.pick(statementForms), random.between(1, 2)).replace("CALL", "f");
    return probe(`void test${index}(${parameters.join(", ")}) { ${statement} }`);
  });
  return new Map([["app", [...declarations.map(line), ...candidates, ...probes]]]);
}
