import type { CauseGroup } from "../findings/causes.js";
import type { DependentEntry, Report } from "../findings/report.js";
import { count, siteNoun } from "./wording.js";

/** Such as `This takes 14 calls in 3 of 12 dependents: ...`; undefined for a cause that touches none. */
export function reachAmongDependents(
  { findings, confidence }: CauseGroup,
  all: Report["dependents"],
): string | undefined {
  const counted = findings.filter((it) => it.dependent !== undefined && it.confidence === confidence);
  const [first] = counted;
  if (!first) return undefined;
  const names = [...new Set(counted.map(({ dependent }) => `\`${dependent}\``))];
  const checked = all?.filter(({ status }) => status === "checked").length;
  const share = checked ? `${names.length} of ${count(checked, "dependent")}` : count(names.length, "dependent");
  const verb = confidence === "certain" ? "takes" : "may take";
  return `This ${verb} ${count(counted.length, siteNoun(first))} in ${share}: ${names.join(", ")}.`;
}

/** What became of one dependent. */
export function dependentOutcome(entry: DependentEntry, { findings, notAnalysed }: Report): string {
  const { name, where, status, reason, revision } = entry;
  const at = revision ? ` at \`${/^[\da-f]{40,}$/.test(revision) ? revision.slice(0, 10) : revision}\`` : "";
  const subject = `\`${name}\`${where === name ? "" : ` (\`${where}\`)`}${at}`;
  if (status !== "checked") return `${subject}: ${status === "failed" ? "could not be checked" : "skipped"}: ${reason}`;
  const found = findings.filter(({ dependent }) => dependent === name).length;
  const isWhole = !notAnalysed.some(({ dependent }) => dependent === name);
  return `${subject}: ${found === 0 ? "no findings" : count(found, "finding")}${isWhole ? "" : "; not fully analysed"}`;
}
