import type { Random } from "../../random.js";
import { candidate, line, type Program, probe } from "../program.js";
import { list } from "./themes.js";

const imports = "import std.algorithm, std.array, std.conv, std.range, std.string, std.typecons, std.utf;";
const variables = "int[] ints, const(long)[] longs, double[] reals, string prose, int[string] table, string[] words";

const sources = list(
  'ints | ints | longs | reals | prose | prose.byChar | prose.representation | iota(3) | iota(1L, 5) | table.byValue | table.values | only(1, 2.5) | 1.repeat(3) | words.join | words.joiner(",") | ints.dup.sort',
);

const stages = list(
  [
    'map!(x => x * 2) | map!(x => x > 1) | map!"a + 1L" | map!(to!double) | filter!(x => x > 1) | filter!"a < 9" | take(2) | drop(1) | dropOne | takeExactly(1) | retro | stride(2)',
    "array | array | chain(ints) | uniq | until(3) | find(2) | find!(x => x > 1) | cycle.take(4) | cache | tee!(x => x) | padRight(0, 4) | cumulativeFold!((a, b) => a + b)",
    "chunks(2).front | chunks(2).joiner | slide(2).front | splitter(0).front | findSplit([1])[0] | enumerate.map!(x => x.value) | zip(reals).map!(x => x[1]) | group.map!(x => x[1]) | chunkBy!((a, b) => a == b).front",
  ].join(" | "),
);

const endings = list(
  [
    "front | front | front | back | array | array[0] | length | walkLength | empty | sum | maxElement | fold!max | fold!((a, b) => a + b)(0L) | reduce!min | count | countUntil(1)",
    "canFind(1) | all!(x => x > 0) | equal(ints) | startsWith(1) | text | to!string | front.to!long | front.nullable.get | front.tuple(1)[0] | front.clamp(1, 2) | front.max(1L) | array.appender.data",
  ].join(" | "),
);

/** Chains of the standard library's ranges, whose result picks one of many overloads. */
export function ranges(random: Random): Program {
  const scalars = list("bool | ubyte | char | dchar | int | uint | long | ulong | double");
  const candidates = scalars
    .flatMap((type) => [type, `ref ${type}`, `${type}[]`, `const(${type})[]`, `immutable(${type})[]`])
    .map((type) => candidate(`void f(${type} p) {}`));
  const probes = Array.from({ length: 10 }, (_, index) => {
    const chain = [random.pick(sources), ...random.several(1, 2, () => random.pick(stages))].join(".");
    const statement = random.chance(15) ? `foreach (item; ${chain}) f(item);` : `f(${chain}.${random.pick(endings)});`;
    return probe(`void test${index}(${variables}) { ${statement} }`);
  });
  return new Map([["app", [line(imports), ...candidates, ...probes]]]);
}
