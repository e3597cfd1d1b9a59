import { expect, test } from "vitest";
import { expressionHolds } from "../../src/semantics/compile-time/conditions.js";
import { inWorld } from "../../src/semantics/engine/world.js";
import { tableOfModule } from "../../src/semantics/lookup/table-lookup.js";
import { Program } from "../../src/semantics/program.js";
import { environmentOf } from "./support.js";

// The models need only the functions' names and types. The expected values are those of Phobos.
const library = {
  "std.string": `module std.string; string chompPrefix(string text, string start);
    string chomp(string text, string end) { return text ~ end; } string capitalize(string text, int times) { return "run"; }`,
  "std.conv": "module std.conv; T to(T, A)(A value); string text(A...)(A values);",
  "std.format": "module std.format; string format(A...)(string format, A values);",
  "std.array": `module std.array;
    string join(R)(R parts, string separator); string replace(string, string, string); string[] split(S)(S, S);
    struct Appender(A) { private void* shared_; void put(T)(T item); A data(); } Appender!A appender(A)();`,
  "std.algorithm.iteration": `module std.algorithm.iteration;
    struct Mapped { string front(); } template map(fun...) { Mapped map(R)(R range); }
    template filter(alias test) { R filter(R)(R range); }`,
  "std.algorithm.searching": `module std.algorithm.searching;
    bool endsWith(alias test = "a == b", R, N)(R range, N needle); long countUntil(alias test = "a == b", R, N)(R, N);
    bool canFind(alias test = "a == b", R, N)(R, N) { return false; }`,
};

const prelude = `import std.string, std.conv, std.format, std.array, std.algorithm.iteration, std.algorithm.searching;
  enum Colour { red, green }
  void greet(ref Appender!string text) { text.put("hi"); text.put('!'); }
  string greeting() { auto text = appender!string(); greet(text); return text.data; }
  void greetCopy(Appender!string text) { text.put("hi"); }
  string copied() { auto text = appender!string(); greetCopy(text); return text.data; }`;

function truthOf(condition: string) {
  const environment = environmentOf({ app: `${prelude} static assert(${condition});`, ...library });
  const program = new Program();
  const { index, scope } = tableOfModule(program.moduleOf(environment.sources[0]));
  return inWorld(program.worldOf(environment), () =>
    expressionHolds(index.staticAsserts[0].declaration.arguments[0], { scope }),
  );
}

test.each([
  ["to!string(12) ~ to!string(Colour.green)", "12green"],
  ["text(true, 'c', -3)", "truec-3"],
  ['format("%2$s %1$03d %1$x%%", 10, "a")', "a 010 a%"],
  ['format("%-(%s, %)", ["a", "b"])', "a, b"],
  ['"a.b".replace(".", "_")', "a_b"],
  ['"a,,b".split(",").filter!"a.length".map!(part => part ~ ";").join(" ")', "a; b;"],
  ['text("abc".endsWith("bc"), ["a", "b"].countUntil("b"))', "true1"],
  ["greeting()", "hi!"],
  // The source goes first where it runs well, and takes what a model does not.
  ['"ab".chomp("b")', "abb"],
  // But not through a long list.
  [`text([7].canFind(7), [${Array.from({ length: 20 }, (_, at) => at)}].canFind(7))`, "falsetrue"],
  ['"ab".chompPrefix("a")', "b"],
  ['"ab".capitalize(2)', "run"],
])("%s is %s", (expression, expected) => {
  expect(truthOf(`${expression} == "${expected}"`)).toBe(true);
});

test.each(['format("%(%s, %)", ["a"])', 'format("%f", 1.5)', "copied()"])("%s is unknown", (expression) => {
  expect(truthOf(`${expression} == ""`)).toMatchObject({ kind: "unknown" });
});
