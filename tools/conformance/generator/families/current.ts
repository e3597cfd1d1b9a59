import type { Random } from "../../random.js";
import { candidate, line, type Program, probe } from "../program.js";
import { list } from "./themes.js";

const declarations = [
  "import core.interpolation;",
  "struct Bits { uint low : 3; int middle : 12; ulong high : 40; bool flag : 1; }",
  "struct Movable { int* data; this(ref Movable) {} this(Movable) {} }",
  "Movable made();",
];
const variables = "Bits bits, Movable movable, int count, string text";
const names = ["first", "second", "third"];

/** What D gained after 2.100, in groups of parameter types and arguments that meet. */
const groups = [
  [
    "ubyte | short | int | uint | long | ulong | bool | double",
    "bits.low | bits.middle | bits.high | bits.flag | bits.low + 1 | count | 1",
  ],
  [
    "Movable | ref Movable | const Movable | ref const Movable | int | ref int",
    "movable | __rvalue(movable) | made() | count | __rvalue(count)",
  ],
  [
    "string | immutable(ubyte)[] | const(ubyte)[] | immutable(ushort)[] | ubyte[2] | const(char)* | wstring",
    'x"0A0B" | x"0A0B0C0D" | "ab" | text',
  ],
  ["string | int | long | double", 'text | count | 1 | 1.5 | "ab"'],
].map((group) => group.map(list));

const interpolating = [
  "void f(Args...)(InterpolationHeader, Args args, InterpolationFooter) {}",
  "void f(Args...)(Args args) {}",
  'void f(InterpolationHeader, InterpolatedLiteral!"a", InterpolationFooter) {}',
];
const interpolated = list('i"a" | i"a $(count)" | i"$(text)" | iq{$(count)}');

/** Named arguments, bit fields, `__rvalue`, hex strings and interpolated strings. */
export function current(random: Random): Program {
  const [types = [], values = []] = random.pick(groups);
  const arity = random.pick([1, 1, 2]);
  const signatures = random.several(2, 5, () => {
    const order = random.chance(70) ? names : random.shuffled(names);
    const parameters = order.slice(0, arity).map((name) => `${random.pick(types)} ${name}`);
    if (random.chance(20)) parameters.push(`int ${order[arity]} = 0`);
    return `void f${random.chance(15) ? "()" : ""}(${parameters.join(", ")}) {}`;
  });
  const templates = interpolating.filter(() => random.chance(20));
  const probes = random.several(14, 14, (index) => {
    const args = random.several(arity, arity, (at) => {
      if (templates.length > 0 && random.chance(30)) return random.pick(interpolated);
      const name = random.chance(65) ? "" : `${random.chance(70) ? names[at] : random.pick(names)}: `;
      return name + random.pick(values);
    });
    return probe(`void test${index}(${variables}) { f(${args.join(", ")}); }`);
  });
  const candidates = [...new Set([...signatures, ...templates])].map(candidate);
  return new Map([["app", [...declarations.map(line), ...candidates, ...probes]]]);
}
