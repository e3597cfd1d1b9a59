import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";
import { describe, expect, it } from "vitest";
import { groupByCause } from "../../src/findings/causes.js";
import { causeMarkdown } from "../../src/reporters/markdown/cause.js";
import { code, codeLink, prose } from "../../src/reporters/markdown/escape.js";
import { reportMarkdown } from "../../src/reporters/markdown/report.js";
import { awkwardTexts, finding, report, reportSaying } from "./samples.js";

const html = (markdown) =>
  micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });
const link = ({ path, line, side }) => `https://git.test/${side}/${path}#L${line}`;
const tags = (markdown) => html(markdown).match(/<(?!\/|code)[^\s>]*/g);

describe("one cause", () => {
  it("shows both targets, the reason, the calls, the fix and how to accept", () => {
    const second = finding({ site: { path: "b.d", line: 9, column: 1, name: "write", source: "write(a, b);" } });
    expect(causeMarkdown(groupByCause([finding(), second])[0], { link })).toMatchInlineSnapshot(`
      "**error:** \`write\` now calls \`std.file.write\` instead of \`std.stdio.write\` (\`local-import\`)

      2 calls affected:

      - [\`app.d:6:5\`](https://git.test/head/app.d#L6): \`write("log", text);\`
      - [\`b.d:9:1\`](https://git.test/head/b.d#L9): \`write(a, b);\`

      An import in a function is searched before the module's imports.

      * before: \`void write(T...)(T args)\` at \`<std>/std/stdio.d:4231\`
      * after: \`void write(R)(R name, const void[] buffer)\` at \`<std>/std/file.d:741\`

      Caused by [\`app.d:4\`](https://git.test/head/app.d#L4): \`import std.file;\`

      **Fix:** Import only \`exists\`.

      \`\`\`diff
      @@ app.d:4 @@
      -    import std.file;
      +    import std.file : exists;
      \`\`\`

      If this is intended, put \`// bindwatch: accept\` on or above the changed line, or at one call."
    `);
  });

  it("lets a review comment drop the changed line and bring its own suggestion", () => {
    const markdown = causeMarkdown(groupByCause([finding()])[0], { atCause: true, fixBlock: "SUGGESTION" });
    expect(markdown).toContain("SUGGESTION");
    expect(markdown).not.toMatch(/Caused by|```diff/);
  });
});

it("can leave the summary to a title", () => {
  expect(reportMarkdown(report([finding()]), { withoutSummary: true })).toMatch(/^\*\*error:/);
});

it.each([
  ["local-import", false],
  ["better-overload", true],
])("under %s, shows a constraint: %s", (rule, isShown) => {
  const after = { ...finding().after, signature: "void write(R)(R name) if (isSomeString!R)" };
  const markdown = reportMarkdown(report([finding({ rule, after })]));
  expect([markdown.includes("void write(R)(R name)"), markdown.includes("isSomeString")]).toEqual([true, isShown]);
});

describe("escaping", () => {
  it.each(awkwardTexts)("makes no element, mention or reference out of %j", (text) => {
    const markdown = reportMarkdown(reportSaying(text), { link });
    const structure = (value) => tags(value).filter((tag) => tag !== "<a");
    expect(structure(markdown)).toEqual(structure(reportMarkdown(reportSaying("plain"), { link })));
    for (const [, url] of html(markdown).matchAll(/<a href="([^"]*)"/g)) expect(url).toMatch(/^https:\/\/git\.test\//);
    const outsideCode = html(markdown).replace(/<code.*?<\/code>|<a href.*?>/gs, "");
    expect(outsideCode).not.toMatch(/[@#$]|GH-3|:smile:|deadbeef|e\.test/);
  });

  it("keeps the text readable", () => {
    expect(html(code("`a` b"))).toBe("<p><code>`a` b</code></p>");
    expect(prose("The member `S.put` wins (see a_b), not @safe.")).toBe(
      "The member `S.put` wins (see `a_b)`, not `@safe`.",
    );
  });

  it("links only to the web", () => {
    expect(codeLink("a", "javascript:alert(1)")).toBe("`a`");
    expect(codeLink("a", "https://git.test/a (é).d#L1")).toBe("[`a`](https://git.test/a%20%28%C3%A9%29.d#L1)");
  });
});

describe("length limits", () => {
  const many = Array.from({ length: 2000 }, (_, index) =>
    finding({ causeId: `c${index % 100}`, explanation: "語".repeat(5000) }),
  );
  const notAnalysed = Array.from({ length: 500 }, (_, index) => ({ path: `gen${index}.d`, reason: "too large" }));

  it.each([1000, 5000, 65_535])("fits %i bytes and counts what it left out", (maxLength) => {
    const markdown = reportMarkdown(report(many, { notAnalysed }), { maxLength, link });
    expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(maxLength);
    const shown = markdown.match(/\*\*error:\*\*/g).length;
    expect(markdown).toContain(`${100 - shown} more causes did not fit`);
    expect(markdown).toMatch(/^\*\*100 errors; 500 paths not fully analysed/);
    expect(markdown).toContain("gen0.d");
  });
});
