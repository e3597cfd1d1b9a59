import { describe, expect, onTestFinished, test, vi } from "vitest";
import { evaluationLimits } from "../../src/semantics/limits.js";
import { checkChange } from "../analysis/support.js";

function times(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}

/** The argument is an `int` only if the condition is found to hold. */
function sendIf(condition: string): string {
  return `void main() { static if (${condition}) int code; else long code; send(code); }`;
}

/** For each limit, a program that needs about `size` of it to show that a call of `send` is taken. */
const programs: Record<keyof typeof evaluationLimits, (size: number) => string> = {
  depth: (size) => `enum c0 = 1;
${times(size, (n) => `enum c${n + 1} = c${n};`)}
void main() { send(c${size}); }`,
  steps: (size) => `enum row = [${"1, ".repeat(size)}];\n${sendIf("row[$ - 1] == 1")}`,
  executedStatements: (size) => `int count() { int n; while (n < ${size}) { n++; } return n; }
${sendIf(`count() == ${size}`)}`,
  unrolledIterations: (size) => `void main() {
    static foreach (n; 0 .. ${size}) {{ static if (n == ${size - 1}) int code; else long code; send(code); }}
}`,
  constantLength: (size) => `enum t0 = "x";
${times(Math.ceil(Math.log2(size)), (n) => `enum t${n + 1} = t${n} ~ t${n};`)}
${sendIf(`t${Math.ceil(Math.log2(size))}[1] == 'x'`)}`,
  checkedBodies: (size) => `void f0(T)(T value) { value.missing(); }
${times(size - 1, (n) => `void f${n + 1}(T)(T value) { f${n}(value); }`)}
${sendIf(`!__traits(compiles, f${size - 1}(1))`)}`,
  nestedInstances: (size) => `void down(int n, T)(T code) {
    static if (n == 0) send(code); else down!(n - 1)(code);
}
void main() { down!${size}(1); }`,
  doubtfulRecursion: (size) => `void down(int n, T)(T code) {
    static if (n == 0) send(code); else static if (__traits(getTargetInfo, "cppStd") > n) down!(n - 1)(code);
}
void main() { down!${size}(1); }`,
  nestedMixins: (size) => `mixin template M0() { int code; }
${times(size, (n) => `mixin template M${n + 1}() { mixin M${n}; }`)}
struct Packet { mixin M${size}; }
void main() { Packet packet; send(packet.code); }`,
  nestedAliases: (size) => `int f0(int code) { return code; }
${times(size, (n) => `template f${n + 1}() { alias f${n + 1} = f${n}; }`)}
void main() { send(f${size}(1)); }`,
  aliasThisChain: (size) => `struct W0 { int code; }
${times(size, (n) => `struct W${n + 1} { W${n} inner; alias inner this; }`)}
void main() { W${size} packet; send(packet.code); }`,
};

function checkProgram(program: string) {
  const wire = "--- wire.d\nmodule wire;\nvoid send(long code) {}\n+void send(int code) {}";
  return checkChange(`${wire}\n--- app.d\nimport wire;\n${program}`, { fixes: false });
}

/** The real numbers take seconds to reach, or more than the default stack. */
const lowered = { steps: 1000, depth: 100 };

test("a trial follows our own templates past the depth at which it trusts the standard library", async () => {
  const { findings } = await checkProgram(programs.checkedBodies(evaluationLimits.checkedBodies + 5));
  expect(findings).toMatchObject([{ confidence: "certain", after: { symbol: "wire.send", line: 3 } }]);
});

describe.each(Object.keys(evaluationLimits).filter((name) => name !== "checkedBodies"))("%s", (name) => {
  test("within the limit, the call is reported", async () => {
    const { findings, notAnalysed } = await checkProgram(programs[name](2));
    expect(findings).toMatchObject([{ after: { symbol: "wire.send", line: 3 } }]);
    expect(notAnalysed).toEqual([]);
    if (name !== "doubtfulRecursion") expect(findings[0].confidence).toBe("certain");
  });

  test("past it, the report says that it cannot tell", async () => {
    if (name in lowered) {
      const spy = vi.spyOn(evaluationLimits, name, "get").mockReturnValue(lowered[name]);
      onTestFinished(() => spy.mockRestore());
    }
    const { findings, notAnalysed, notes } = await checkProgram(programs[name](evaluationLimits[name] + 5));
    const admissions = [
      ...findings.filter(({ confidence }) => confidence === "possible"),
      ...notAnalysed.filter(({ path }) => path === "app.d"),
      ...notes.filter((note) => note.includes("not decided")),
    ];
    expect(admissions).not.toEqual([]);
  });
});
