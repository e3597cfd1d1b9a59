import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, it } from "vitest";
import { formatReport } from "../../src/reporters/format.js";
import { awkwardTexts, finding, report, reportSaying } from "./samples.js";

describe.each(["text", "json", "markdown", "github", "sarif"])("%s", (format) => {
  it.each(awkwardTexts)("gives a terminal or a CI runner nothing to obey in %j", (text) => {
    const output = formatReport(reportSaying(text), format);
    expect(output.replace(/[\n\t]/g, "")).not.toMatch(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/u);
    expect(output).not.toMatch(/##\w*\[/);
    const commands = output.match(/^\s*::\S*/gm) ?? [];
    expect(commands).toEqual(format === "github" ? ["::error", "::notice", "::notice"] : []);
  });
});

it.each(awkwardTexts)("keeps %j exact in JSON", (text) => {
  expect(JSON.parse(formatReport(reportSaying(text), "json"))).toEqual(reportSaying(text));
});

describe("workflow commands", () => {
  it("annotate the call, with separators in its path encoded", () => {
    const site = { ...finding().site, path: "a,b:c%.d" };
    expect(formatReport(report([finding({ site })]), "github")).toMatch(
      /^::error file=a%2Cb%3Ac%25\.d,line=6,col=5,endColumn=9,title=bindwatch%3A local-import::`write` now calls.*%0Abefore/,
    );
  });

  it("make a possible finding a notice", () => {
    expect(formatReport(report([finding({ confidence: "possible" })]), "github")).toMatch(/^::notice /);
  });
});

describe("SARIF", () => {
  const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
  const validate = ajv.compile(schema);
  const sarif = (value) => JSON.parse(formatReport(value, "sarif"));

  it("is valid 2.1.0", () => {
    const broken = finding({ after: null, effect: "broken", severity: "notice", fix: undefined });
    for (const value of [report([]), report([finding(), broken]), ...awkwardTexts.map(reportSaying)]) {
      validate(sarif(value));
      expect(validate.errors).toBeNull();
    }
    expect(validate({ version: "2.1.0", runs: [{}] })).toBe(false);
  });

  it("places the result, and keeps its fingerprint when the call moves", () => {
    const site = { ...finding().site, path: "my dir/é.d" };
    const [first, moved] = [6, 60].map(
      (line) => sarif(report([finding({ site: { ...site, line } })])).runs[0].results[0],
    );
    expect(first.locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: "my%20dir/%C3%A9.d" },
      region: { startLine: 6, startColumn: 5, endColumn: 10 },
    });
    expect(moved.partialFingerprints).toEqual(first.partialFingerprints);
  });

  it("gives two calls that read alike an alert each", () => {
    const twice = [6, 60].map((line) => finding({ site: { ...finding().site, line } }));
    const [first, second] = sarif(report(twice)).runs[0].results.map(
      (it) => it.partialFingerprints.primaryLocationLineHash,
    );
    expect([first, second]).toEqual([expect.stringMatching(/^[0-9a-f]{16}:1$/), first.replace(":1", ":2")]);
  });

  it("describes each rule as code scanning requires", () => {
    for (const { shortDescription, fullDescription, help } of sarif(report([])).runs[0].tool.driver.rules) {
      expect(fullDescription.text).toContain(shortDescription.text);
      expect(fullDescription.text.length).toBeLessThanOrEqual(1024);
      expect(help.text).toContain("bindwatch: accept");
    }
  });

  it("makes no placeholder or link out of source text", () => {
    expect(sarif(reportSaying("{0} [a](1)")).runs[0].results[0].message.text).toContain("{{0}} [a] (1)");
  });
});
