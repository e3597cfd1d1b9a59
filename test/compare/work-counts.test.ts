import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkChange } from "../analysis/support.js";

const sample = readFileSync(new URL("work-sample.txt", import.meta.url), "utf8");
const record = new URL("work-counts.json", import.meta.url);
const howToRecord = "If that is meant, run: RECORD=1 npx vitest run test/compare/work-counts.test.ts";

test("the expressions evaluated for the sample stay within a tenth of the recorded count", async () => {
  const counts = {};
  for (const mode of ["default", "exhaustive"]) {
    const { statistics, findings, notAnalysed } = await checkChange(sample, { exhaustive: mode === "exhaustive" });
    // A count means nothing if the work was not done.
    expect(findings.map(({ after }) => after?.symbol)).toEqual(
      expect.arrayContaining(["stock.item.Item.label", "stock.print.label"]),
    );
    expect(notAnalysed.filter(({ reason }) => !reason.includes("the embedded index lacks"))).toEqual([]);
    counts[mode] = statistics.evaluatedExpressions;
  }
  if (process.env.RECORD) writeFileSync(record, `${JSON.stringify(counts, null, 2)}\n`);
  const recorded = JSON.parse(readFileSync(record, "utf8"));
  for (const [mode, count] of Object.entries(counts))
    expect(count, `The ${mode} check does more work. ${howToRecord}`).toBeLessThanOrEqual(recorded[mode] * 1.1);
});
