import { posix } from "node:path";
import type { Finding, Report } from "../findings/report.js";

/** The report of a subfolder, with its paths from the top of the repository, which is how GitHub reads them. */
export function withRepositoryPaths(report: Report, subfolder = ""): Report {
  if (subfolder === "") return report;
  const placed = <Item extends { readonly path: string }>(item: Item): Item =>
    item.path.startsWith("<") ? item : { ...item, path: posix.join(subfolder, item.path) };
  const placedFinding = ({ fix, fixAt, ...finding }: Finding): Finding => ({
    ...finding,
    site: placed(finding.site),
    before: placed(finding.before),
    after: finding.after && placed(finding.after),
    cause: placed(finding.cause),
    fix: fix && { ...fix, edits: fix.edits.map(placed) },
    fixAt: fixAt && placed(fixAt),
  });
  return { ...report, findings: report.findings.map(placedFinding), notAnalysed: report.notAnalysed.map(placed) };
}
