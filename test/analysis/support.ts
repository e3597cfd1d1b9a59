import { type CheckOptions, check } from "../../src/analysis/check.js";
import { defaultConfig } from "../../src/config/config.js";
import type { Report } from "../../src/findings/report.js";
import { memoryTree } from "../../src/trees/memory.js";
import type { CaseSide } from "../../tools/cases/case.js";
import { parseCases } from "../../tools/cases/parse.js";

export function checkFiles(base: CaseSide["files"], head: CaseSide["files"], options: CheckOptions = {}) {
  return check(memoryTree(base), memoryTree(head), {
    stdlib: "embedded",
    dependencies: { offline: true, dubFolders: [] },
    ...options,
  });
}

/** The two sides of a change that is written like the files of a case. */
export function sidesOf(change: string) {
  const [{ base, head }] = parseCases(`=== change quiet\n${change}`);
  return { base: base.files, head: head.files };
}

export function checkChange(change: string, options: CheckOptions = {}): Promise<Report> {
  const { base, head } = sidesOf(change);
  return checkFiles(base, head, options);
}

export function withConfig(config: Partial<typeof defaultConfig>): CheckOptions {
  return { config: { ...defaultConfig, ...config } };
}

/** Each finding as `rule site before -> after, blamed line`. */
export function summarise({ findings }: Report): string[] {
  return findings.map(({ rule, site, before, after, cause, confidence }) => {
    const blamed = `${cause.side === "base" ? "-" : "+"}${cause.source.trim()}`;
    const doubt = confidence === "possible" ? "possible " : "";
    return `${doubt}${rule} ${site.path}:${site.line} ${before.symbol} -> ${after?.symbol ?? "broken"}, ${blamed}`;
  });
}
