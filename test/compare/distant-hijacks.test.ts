import { expect, test } from "vitest";
import { faultsIn } from "../../tools/reach/against-exhaustive.js";
import { distantHijack } from "../../tools/reach/generate.js";

test.each(Array.from({ length: 60 }, (_, index) => index + 1))("the hijack of seed %i is found", async (seed) => {
  const program = distantHijack(seed);
  expect(await faultsIn(program), program).toEqual([]);
});

test("a program whose edit is left out fails the check", async () => {
  const unedited = distantHijack(1).replace(/^(?:-(?!--).*\n|\+)/gm, "");
  expect(await faultsIn(unedited)).toEqual(["the planted hijack is not found as certain"]);
});
