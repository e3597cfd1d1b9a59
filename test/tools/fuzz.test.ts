import { expect, it } from "vitest";
import { attempt } from "../../tools/fuzz/attempt.js";
import { inputFor } from "../../tools/fuzz/mutate.js";

it("notices a crash and a hang", () => {
  const hang = () => {
    for (;;);
  };
  expect(attempt(() => JSON.parse("1"), 5000)).toBeUndefined();
  expect(attempt(() => JSON.parse("{"), 5000)).toContain("SyntaxError");
  expect(attempt(hang, 50)).toContain("timed out");
});

it("makes the same input from the same seed, and others from others", () => {
  const material = { samples: ["void f(int a) { g(a, 1); }"], nestings: [["(", ")"]] };
  const inputs = () => Array.from({ length: 50 }, (_, seed) => inputFor(seed, material).toString());
  expect(inputs()).toEqual(inputs());
  expect(new Set(inputs()).size).toBeGreaterThan(40);
});
