import { expect, test } from "vitest";
import { checkChange, withConfig } from "../analysis/support.js";

const callers = 40;
const change = `--- clock.d
module clock;
void pause(long ticks) {}
+void pause(int beats) {}
--- app.d
import clock;
${Array.from({ length: callers }, (_, id) => `void step${id}(int beats) { pause(beats + ${id}); }`).join("\n")}`;

test.each([1, 30, 100, 200])("each call is reported or listed as not analysed, with a budget of %i", async (budget) => {
  const { findings, notAnalysed } = await checkChange(change, { budget, fixes: false });
  const listed = notAnalysed.filter(({ path }) => path === "app.d");
  expect(listed).toMatchObject([{ reason: expect.stringMatching(/^line \d+.*budget.*--exhaustive/) }]);
  const more = Number(/and (\d+) more/.exec(listed[0].reason)?.[1] ?? 0);
  expect(findings.length + 1 + more).toBeGreaterThanOrEqual(callers);
});

test("a budget cuts at the same place each time", async () => {
  expect(await checkChange(change, { budget: 100 })).toEqual(await checkChange(change, { budget: 100 }));
});

test("an exhaustive check has no budget", async () => {
  const { findings, notAnalysed } = await checkChange(change, { budget: 1, exhaustive: true, fixes: false });
  expect(findings).toHaveLength(callers);
  expect(notAnalysed).toEqual([]);
});

test.each([false, true])("six builds that read the same cost what one does (exhaustive: %s)", async (exhaustive) => {
  const options = { exhaustive, fixes: false };
  const one = await checkChange(change, { ...options, ...withConfig({ platforms: ["linux"], unittest: false }) });
  const six = await checkChange(change, options);
  expect(six.findings).toHaveLength(callers);
  expect(one.statistics.evaluatedExpressions).toBeGreaterThan(callers);
  expect(six.statistics.evaluatedExpressions).toBeLessThanOrEqual(one.statistics.evaluatedExpressions);
});

test("a finding in an instance is only possible once the budget has left other instances out", async () => {
  const generic = change.replace(
    "import clock;",
    "import clock;\nvoid hold(T)(T beats) { pause(beats); }\nvoid first() { hold(1); }",
  );
  const seen = new Set();
  for (const budget of [200, 300, 400, 500, 600, 800, 100_000]) {
    const { findings, notAnalysed } = await checkChange(generic, { budget, fixes: false });
    const inTemplate = findings.find(({ site }) => site.line === 2);
    if (inTemplate) seen.add(`${notAnalysed.length > 0 ? "cut" : "whole"} ${inTemplate.confidence}`);
  }
  expect([...seen]).toEqual(["cut possible", "whole certain"]);
});
