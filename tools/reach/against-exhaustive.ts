import { type CheckOptions, check } from "../../src/analysis/check.js";
import type { Finding, Report } from "../../src/findings/report.js";
import { memoryTree } from "../../src/trees/memory.js";
import type { Tree } from "../../src/trees/tree.js";
import { isMarkedTarget, samePlace } from "../cases/case.js";
import { parseCases } from "../cases/parse.js";

export interface Agreement {
  readonly report: Report;
  /** How many certain findings the exhaustive check has. */
  readonly expected: number;
  /** Those of them that the default check does not have as certain. */
  readonly missed: readonly string[];
}

function certainIn({ findings }: Report): Set<string> {
  const describe = ({ site, before, after }: Finding): string =>
    `${site.path}:${site.line}:${site.column} ${before.symbol} -> ${after?.symbol ?? "broken"}`;
  return new Set(findings.filter(({ confidence }) => confidence === "certain").map(describe));
}

export async function againstExhaustive(base: Tree, head: Tree, options: CheckOptions): Promise<Agreement> {
  const report = await check(base, head, { ...options, fixes: false });
  const expected = certainIn(await check(base, head, { ...options, fixes: false, exhaustive: true }));
  const found = certainIn(report);
  return { report, expected: expected.size, missed: [...expected].filter((it) => !found.has(it)) };
}

/** What is wrong with the default check of a generated case. */
export async function faultsIn(text: string): Promise<string[]> {
  const [example] = parseCases(text);
  if (!example) throw new Error("the text holds no case");
  const { report, missed } = await againstExhaustive(memoryTree(example.base.files), memoryTree(example.head.files), {
    stdlib: "embedded",
    dependencies: { offline: true, dubFolders: [] },
  });
  const isPlanted = ({ site, confidence, after }: Finding): boolean =>
    confidence === "certain" &&
    example.head.marks.call.some((call) => samePlace(call, site)) &&
    after !== null &&
    isMarkedTarget(example, "now", { ...after, name: after.symbol });
  return [
    ...missed.map((finding) => `only the exhaustive check finds ${finding}`),
    ...(report.findings.some(isPlanted) ? [] : ["the planted hijack is not found as certain"]),
  ];
}
