import { describe, expect, it } from "vitest";
import { aggregateName, firstParameterType } from "../../tools/planted/mangling.js";
import { Quotas } from "../../tools/planted/quotas.js";
import { shortfallsOf } from "../../tools/planted/scoreboard.js";
import { changeOf, tryPlants } from "../../tools/planted/trial.js";
import { Version } from "../../tools/planted/version.js";

const rule = "inner-declaration";
const original = new Map([["app.d", "module app;\nvoid wait() {}\nvoid use()\n{\n    wait();\n}"]]);
const plant = {
  id: 1,
  rule,
  name: "wait",
  insertions: [
    { path: "app.d", afterLine: 1, text: "int groundwork;", isGroundwork: true },
    { path: "app.d", afterLine: 4, text: "void wait() {}" },
  ],
};

describe("a version of the code base", () => {
  it("knows where each of its lines came from", () => {
    const version = new Version(original, [plant]);
    expect(version.originOf({ path: "app.d", line: 7 })).toBe("app.d:5");
    expect(version.plantAt({ path: "app.d", line: 6 })).toBe(plant);
    expect(version.plantAt({ path: "app.d", line: 7 })).toBeUndefined();
  });

  it("keeps the groundwork when the newcomers are left out", () => {
    const { files } = new Version(original, [plant], { withoutNewcomers: true });
    expect(files.get("app.d")).toBe(original.get("app.d").replace("\n", "\nint groundwork;\n"));
  });
});

describe("a trial", () => {
  const trial = async (target, expected) => {
    const calls = new Map([["app.d:5", { without: new Set(["app.d:2"]), with: new Set([target]) }]]);
    const [result] = await tryPlants(changeOf(original, rule, [plant]), [{ plant, calls, expected }], {
      stdlib: "embedded",
    });
    return result;
  };

  it("credits a finding that has the compiler's targets", async () => {
    expect(await trial("plant 1.1.0", ["app.d:5"])).toMatchObject({ found: new Set(["app.d:5"]), falseAlarms: [] });
  });

  it.each([
    ["keeps the target", "app.d:2", []],
    ["chose another newcomer", "plant 1.1.9", ["app.d:5"]],
  ])("counts a false alarm where the compiler %s", async (_, target, expected) => {
    expect(await trial(target, expected)).toMatchObject({ found: new Set(), falseAlarms: [expect.any(String)] });
  });
});

describe("the benchmark's conditions", () => {
  const result = (expected, found, falseAlarms = []) => ({
    verdict: { plant, expected },
    found: new Set(found),
    possible: new Map(),
    falseAlarms,
    unjudged: 0,
  });
  const [hit, nearMiss] = [result(["app.d:5"], ["app.d:5"]), result([], [])];

  it.each([
    [[hit, nearMiss], []],
    [[hit], [/fewer than 1/]],
    [[hit, nearMiss, result(["app.d:9"], [])], [/under 95%/]],
    [[hit, result([], [], ["app.d:5"])], [/1 false alarms/]],
  ])("are checked (%#)", (results, faults) => {
    expect(shortfallsOf(results, [rule], 1)).toEqual(faults.map((fault) => expect.stringMatching(fault)));
  });

  it("count a plant as what the compiler found it to be", () => {
    const quotas = new Quotas([rule], 1);
    expect([hit, hit].map(({ verdict }) => quotas.admit(verdict))).toEqual([true, false]);
    expect(new Set(quotas.orders().map(({ aim }) => aim))).toEqual(new Set(["near miss"]));
  });
});

it("reads a receiver's type from a demangled signature", () => {
  const type = firstParameterType("app.weigh!(int, long).weigh(ref const(box.Box!(int, long).Box), int)");
  expect(type).toBe("const(box.Box!(int, long).Box)");
  expect(aggregateName(type)).toEqual(["box", "Box", "Box"]);
  expect(aggregateName("int[]")).toEqual([]);
});
