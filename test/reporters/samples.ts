import type { Finding, Report } from "../../src/findings/report.js";

export function finding(overrides: Partial<Finding> = {}): Finding {
  return {
    rule: "local-import",
    effect: "rebound",
    confidence: "certain",
    severity: "error",
    site: { path: "app.d", line: 6, column: 5, name: "write", source: '    write("log", text);' },
    before: { symbol: "std.stdio.write", path: "<std>/std/stdio.d", line: 4231, signature: "void write(T...)(T args)" },
    after: {
      symbol: "std.file.write",
      path: "<std>/std/file.d",
      line: 741,
      signature: "void write(R)(R name, const void[] buffer)",
    },
    cause: { path: "app.d", line: 4, side: "head", source: "    import std.file;" },
    causeId: "one",
    explanation: "An import in a function is searched before the module's imports.",
    fix: {
      kind: "selective-import",
      description: "Import only `exists`.",
      edits: [
        { path: "app.d", line: 4, original: "    import std.file;", replacement: "    import std.file : exists;" },
      ],
    },
    ...overrides,
  };
}

export function report(findings: Finding[], overrides: Partial<Report> = {}): Report {
  const statistics = { changedFiles: 1, comparedSites: 3 };
  return { version: 1, findings, accepted: [], notAnalysed: [], notes: [], statistics, ...overrides };
}

/** A report in which every field that a repository controls is `text`. */
export function reportSaying(text: string): Report {
  const target = { symbol: text, path: text, line: 1, signature: text };
  const hostile = finding({
    site: { path: text, line: 2, column: 1, name: text, source: text },
    before: target,
    after: { ...target, symbol: `${text}2` },
    cause: { path: text, line: 1, side: "head", source: text },
    explanation: text,
    unknown: text,
    configurations: [text],
    fix: { kind: "rename", description: text, edits: [{ path: text, line: 1, original: text, replacement: text }] },
  });
  return report([hostile], { accepted: [hostile], notAnalysed: [{ path: text, reason: text }], notes: [text] });
}

export const awkwardTexts = [
  "@octocat #12 GH-3 owner/repo#4 :smile: deadbeef1",
  "<img src=x onerror=y> <!-- c --> &amp; </code>",
  "![i](http://e.test/i) [l](http://e.test) www.e.test https://e.test a@e.test",
  "`",
  "``` ` `` @octocat `",
  "`a`@octocat`b` \\`<b>`",
  "a\n\n# title\n```\n<b>@octocat</b>\n````\n> quote",
  "a]: b",
  "**b** _i_ ~~s~~ $m$ | t | [^1]",
  "- item",
  "1. item",
  "---",
  "::error::x\n::stop-commands::y\r  ::add-mask::z",
  "a ##[error]x ##vso[task.complete] %0A::warning::w",
  `${"word ".repeat(17)}::error::wrapped ${"::error::x ".repeat(30)}`,
  "\u001b[2J\u001b]8;;http://e.test\u0007 \u009b31m \u0000 \u007f \u0085",
  "a\u202eb\u2066c\u200f\u2028d\ud800",
  "{0} {{",
];
