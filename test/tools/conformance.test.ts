import { describe, expect, it } from "vitest";
import { contradicts, verdictOn } from "../../tools/conformance/accuracy/verdict.js";
import { writtenCalls } from "../../tools/conformance/accuracy/written-calls.js";
import { parseAssembly } from "../../tools/conformance/compiler/assembly.js";
import { parseErrors } from "../../tools/conformance/compiler/build.js";
import { parseCallGraph } from "../../tools/conformance/compiler/call-graph.js";
import { SpelledLines } from "../../tools/conformance/compiler/spelled-lines.js";
import { families } from "../../tools/conformance/generator/families/index.js";
import { block, flatten, layOut, line, probe, showProgram } from "../../tools/conformance/generator/program.js";
import { reduce } from "../../tools/conformance/generator/reduce.js";
import { Random } from "../../tools/conformance/random.js";
import { shortfalls, Tally } from "../../tools/conformance/tally.js";

const at = (number) => ({ path: "app.d", line: number });

describe("the compiler's output", () => {
  it("gives each call with both of its ends, and leaves out built-in functions", () => {
    const graph = String.raw`graph: { title: "app.d"
node: { title: "_D3app3useFZv" label: "use\napp.d:3:6" }
edge: { sourcename: "_D3app3useFZv" targetname: "_D3app4waitFiZv" label: "app.d:4:9" }
edge: { sourcename: "_D3app3useFZv" targetname: "_d_assert" label: "app.d:5:5" }
node: { title: "_D3app4waitFiZv" label: "wait\napp.d:2:6" }
node: { title: "_d_assert" label: "_d_assert\n<built-in>" shape : ellipse }
}`;
    expect(parseCallGraph(graph, String)).toEqual([
      { ...at(4), symbol: "_D3app4waitFiZv", target: { ...at(2), name: "wait" } },
    ]);
  });

  it("places what a string mixin declares at the mixin", () => {
    const graph = String.raw`node: { title: "f" label: "flag\napp.d-mixin-7:9:6" }
edge: { sourcename: "g" targetname: "f" label: "app.d:12:5" }`;
    expect(parseCallGraph(graph, String)[0].target).toEqual({ ...at(7), name: "flag" });
  });

  it("gives each error with the places of its notes", () => {
    const diagnostics = "app.d:2:5: error: no property 'f'\napp.d:9:3: note: instantiated from here\nd21: giving up\n";
    expect(parseErrors(diagnostics, String)).toEqual([{ ...at(2), message: "no property 'f'", related: [at(9)] }]);
  });

  it("gives LDC's errors in the same form", () => {
    const diagnostics = "app.d:2:5: Error: no property `f`\napp.d:9:3:        instantiated from here\n";
    expect(parseErrors(diagnostics, String)).toEqual([{ ...at(2), message: "no property 'f'", related: [at(9)] }]);
  });

  it("gives LDC's functions and calls from its line tables", () => {
    const assembly = `_D3app3useFZv:
\t.file\t1 "." "app.d"
\t.loc\t1 3 0
\t.loc\t1 5 2 prologue_end
\t.loc\t1 0 2 is_stmt 0
\tcallq\t"_D3app2éFZv"@PLT
.LBB0_1:
\tcallq\t*%rax
"_D3app2éFZv":
\t.file\t2 "." "app.d-mixin-8"
\t.loc\t2 11 0
`;
    const { functions, calls } = parseAssembly(assembly, String);
    expect(Object.fromEntries(functions)).toEqual({ _D3app3useFZv: at(3), _D3app2éFZv: at(8) });
    expect(calls).toEqual([{ ...at(5), symbol: "_D3app2éFZv" }]);
  });

  it("finds the names and lines that line tables lack", () => {
    const lines = new SpelledLines("void run() { Item make(Item a) {} }\nlog(1,\n  make(a));\nstop();");
    expect(lines.declaredName(1, "_D3app3runFZ4makeMFS3app4ItemZQl")).toBe("make");
    expect([lines.lineSpelling(2, "make"), lines.lineSpelling(2, "stop")]).toEqual([3, 2]);
  });

  it("counts only the calls whose name is written as code on their line", () => {
    const files = new Map([["app.d", 'wait(1); // close\nlog("close");']]);
    const call = (number, name) => ({ ...at(number), symbol: name, target: { path: "lib.d", line: 1, name } });
    const calls = [call(1, "wait"), call(1, "close"), call(2, "close"), call(2, "log")];
    expect([...writtenCalls(calls, files).keys()]).toEqual(["app.d:1 wait", "app.d:2 log"]);
  });
});

describe("scoring a binding", () => {
  const resolved = (...lines) => ({ status: "resolved", targets: lines.map(at) });
  const undecided = (...lines) => ({ status: "undecided", targets: lines.map(at) });

  it.each([
    ["right", [resolved(1)]],
    ["wrong", [resolved(2)]],
    ["undecided", [undecided(1, 2)]],
    ["undecided", [{ ...undecided(2), open: true }]],
    ["wrong", [undecided(2, 3)]],
    ["missed", []],
  ])("calls it %s for %j", (verdict, sites) => {
    expect(verdictOn(sites, new Set(["app.d:1"]))).toBe(verdict);
  });

  it("lets the embedded index know less, but nothing else", () => {
    expect(contradicts(undecided(1, 2), resolved(1))).toBe(false);
    expect(contradicts(undecided(2, 3), resolved(1))).toBe(true);
    expect(contradicts(resolved(2), resolved(1))).toBe(true);
  });

  it("fails a run that is under its floor, over its ceiling or empty", () => {
    const tally = new Tally(["right", "wrong"]);
    expect(shortfalls(tally, { minRight: 1, maxWrong: 100 })).toHaveLength(1);
    for (const outcome of ["right", "right", "right", "wrong"]) tally.add(outcome);
    expect(shortfalls(tally, { minRight: 75, maxWrong: 25 })).toEqual([]);
    expect(shortfalls(tally, { minRight: 76, maxWrong: 24 })).toHaveLength(2);
  });
});

describe("generated programs", () => {
  it.each([...families])("of the family %s follow from the seed, and have probes", (_, generate) => {
    const listing = (seed) => layOut(generate(new Random(seed)), "p");
    expect(listing(1).files).toEqual(listing(1).files);
    expect(listing(1).files).not.toEqual(listing(2).files);
    expect(listing(1).probes.length).toBeGreaterThan(0);
  });

  it("are reduced to what the fault needs", async () => {
    const [call, culprit] = [probe("f();"), line("int culprit;")];
    const program = new Map([
      ["spare", [line("int unused;")]],
      ["app", [line("int other;"), culprit, block("void run()", [probe("f(1);"), call])]],
    ]);
    const trialOf = (it) => ({ program: it, probe: call, outcome: "wrong", kind: "wrong", remarks: [[call, ""]] });
    const attempt = async (programs) =>
      programs.map((it) => (flatten([...it.values()].flat()).includes(culprit) ? [trialOf(it)] : []));
    const reduced = await reduce(trialOf(program), attempt);
    expect(showProgram(reduced.program, [])).toBe("module p.app;\nint culprit;\nvoid run() {\n    f();\n}");
  });
});
