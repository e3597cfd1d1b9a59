import { expect, test } from "vitest";
import { groupByCause } from "../../src/findings/causes.js";
import { emptyReport } from "../../src/findings/report.js";
import { reportFails } from "../../src/findings/severity.js";

const finding = (causeId, severity, confidence = "certain") => ({ causeId, severity, confidence });

test("a group takes its gravest finding's severity, and possible ones come last", () => {
  const groups = groupByCause([
    finding("a", "error", "possible"),
    finding("b", "notice"),
    finding("c", "notice"),
    finding("c", "warning"),
  ]);
  expect(groups.map((group) => [group.causeId, group.severity, group.findings.length])).toEqual([
    ["c", "warning", 2],
    ["b", "notice", 1],
    ["a", "error", 1],
  ]);
});

test.each([
  ["error", "certain", "error", true],
  ["warning", "certain", "error", false],
  ["warning", "certain", "notice", true],
  ["error", "possible", "notice", false],
  ["error", "certain", "never", false],
])("a %s that is %s, at fail-on %s, fails: %s", (severity, confidence, failOn, fails) => {
  expect(reportFails({ ...emptyReport, findings: [finding("a", severity, confidence)] }, failOn)).toBe(fails);
});
