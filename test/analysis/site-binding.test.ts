import { expect, it } from "vitest";
import { bindingOf } from "../../src/analysis/site-binding.js";

const file = { path: "a.d", position: (line) => ({ line, column: 1 }) };
const instance = (status, lines = [], more = {}) => ({
  status,
  targets: lines.map((offset) => ({ symbol: "a.f", file, offset })),
  open: false,
  ...more,
});
const failed = instance("failed", [9], { failure: "mismatch" });

function merge(...resolutions) {
  const binding = bindingOf({ file, offset: 1, name: "f", resolutions });
  return binding && [binding.status, binding.targets.map(({ line }) => line), binding.open, binding.reason];
}

it("lists each target that an instance reaches once, and ignores instances that fail", () => {
  const resolved = [2, 3, 2].map((line) => instance("resolved", [line]));
  expect(merge(...resolved, failed, instance("builtin"))).toEqual(["resolved", [2, 3], undefined, undefined]);
});

it("is undecided when any instance is", () => {
  const undecided = instance("undecided", [3, 4], { doubt: { reason: "why" } });
  expect(merge(instance("resolved", [2]), undecided, failed)).toEqual(["undecided", [2, 3, 4], false, "why"]);
  expect(merge(undecided, { ...undecided, open: true })[2]).toBe(true);
});

it("rules nothing out when every instance fails", () => {
  expect(merge(failed)).toEqual(["undecided", [9], true, "no candidate fits the arguments"]);
});

it("does not count a built-in property as a call", () => {
  expect(merge(instance("builtin"), failed)).toBeUndefined();
});
