import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { caseFiles, readCases } from "../../tools/cases/parse.js";
import { Random } from "../../tools/conformance/random.js";
import { checkFiles, summarise } from "../analysis/support.js";
import { reformatted, reordered, withFunctionMoved } from "./refactorings.js";

const seed = Number(process.env.SEED ?? 1);
const examples = caseFiles(fileURLToPath(new URL("../cases", import.meta.url))).flatMap(readCases);

// The head of a rebound case has two declarations that compete for a site, so a wrong pairing shows.
const contested = examples.filter(
  ({ expectation, words }) => expectation === "rebound" && !words.has("phobos") && !words.has("ordered"),
);

const refactorings = {
  reformatted,
  reordered,
  "with a function moved": withFunctionMoved,
  "with all three": (files, random) => reformatted(reordered(withFunctionMoved(files, random), random), random),
};

test.each(Object.keys(refactorings))(`a program %s has no findings (seed ${seed})`, async (kind) => {
  const random = new Random(seed);
  let compared = 0;
  for (const { name, head, versions } of contested) {
    const report = await checkFiles(head.files, refactorings[kind](head.files, random), { versions, exhaustive: true });
    expect(summarise(report), name).toEqual([]);
    compared += report.statistics.comparedSites;
  }
  expect(compared).toBeGreaterThan(contested.length);
});

test(`reformatting and reordering along with a change hide none of its findings (seed ${seed})`, async () => {
  const random = new Random(seed);
  // A call whose receiver was edited is followed only while its own line stays as it was.
  const steady = contested.filter(({ name }) => name !== "link-is-added-earlier-in-a-chain");
  for (const { name, base, head, versions } of steady) {
    const rebindings = async (files) => {
      const { findings } = await checkFiles(base.files, files, { versions, fixes: false });
      return findings.map(({ rule, before, after }) => `${rule} ${before.symbol} ${after?.symbol}`).sort();
    };
    expect
      .soft(await rebindings(reformatted(reordered(head.files, random), random)), name)
      .toEqual(await rebindings(head.files));
  }
});
