import { expect, it } from "vitest";
import { runSoak } from "../../tools/soak/run-soak.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

it("a slice of the soak ends with the right verdicts and no doubled comment", async () => {
  const options = { seed: 1, deliveries: 150, killEvery: 35 };
  const { counts, faults, evidence } = await runSoak(options, temporaryFolder(), () => {});
  expect(faults, evidence.join("\n")).toEqual([]);
  for (const what of ["kills of a worker", "kills of Redis", "kills of the server", "faults: halfABody", "comments"]) {
    expect(counts.get(what), what).toBeGreaterThan(0);
  }
});
