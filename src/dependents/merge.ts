import { dependentFolder } from "../findings/dependents.js";
import { type DependentEntry, emptyReport, type Finding, type Report } from "../findings/report.js";
import { isWithin } from "../trees/paths.js";
import { provisionalName } from "./locate.js";

export function uncheckedDependent(entry: DependentEntry & { readonly reason: string }): Report {
  const { name, status, reason } = entry;
  const gap = { path: dependentFolder(name), reason: `it could not be checked: ${reason}`, dependent: name };
  return { ...emptyReport, notAnalysed: status === "failed" ? [gap] : [], dependents: [entry] };
}

/** The report on a dependent whose check crashed, or ran out of time or memory. */
export function failedDependent(where: string, reason: string): Report {
  return uncheckedDependent({ name: provisionalName(where), where, status: "failed", reason });
}

/** One report from those of single dependents and, if it is wanted, the library's own before them. */
export function mergeReports(reports: readonly Report[]): Report {
  const names = new Set<string>();
  const parts = reports.map((report) =>
    (report.dependents ?? []).reduce((part, { name }) => {
      let free = name;
      for (let number = 2; names.has(free); number++) free = `${name}-${number}`;
      names.add(free);
      return free === name ? part : renamed(part, name, free);
    }, report),
  );
  const own = parts.flatMap((it) => it.notAnalysed).filter((it) => it.dependent === undefined);
  const known = new Set(own.map(({ path, reason }) => `${path}\n${reason}`));
  const standardLibrary = parts.find((it) => it.standardLibrary)?.standardLibrary;
  return {
    ...parts.find((it) => it.dependents === undefined),
    version: 1,
    findings: parts.flatMap((it) => it.findings),
    accepted: parts.flatMap((it) => it.accepted),
    notAnalysed: parts
      .flatMap((it) => it.notAnalysed)
      .filter(({ path, reason, dependent }) => dependent === undefined || !known.has(`${path}\n${reason}`)),
    notes: [...new Set(parts.flatMap((it) => it.notes))],
    ...(standardLibrary && { standardLibrary }),
    statistics: {
      changedFiles: Math.max(0, ...parts.map((it) => it.statistics.changedFiles)),
      comparedSites: parts.reduce((sum, it) => sum + it.statistics.comparedSites, 0),
    },
    dependents: parts.flatMap((it) => it.dependents ?? []),
  };
}

/** Two dependents may have one name, such as a project and its fork. */
function renamed(report: Report, from: string, to: string): Report {
  const [old, current] = [dependentFolder(from), dependentFolder(to)];
  const moved = <Place extends { readonly path: string }>(place: Place): Place =>
    isWithin(place.path, old) ? { ...place, path: current + place.path.slice(old.length) } : place;
  const finding = (it: Finding): Finding =>
    it.dependent === from
      ? {
          ...it,
          site: moved(it.site),
          before: moved(it.before),
          after: it.after && moved(it.after),
          cause: moved(it.cause),
          dependent: to,
        }
      : it;
  return {
    ...report,
    findings: report.findings.map(finding),
    accepted: report.accepted.map(finding),
    notAnalysed: report.notAnalysed.map((it) => (it.dependent === from ? { ...moved(it), dependent: to } : it)),
    notes: report.notes.map((note) => note.replace(`In ${from}: `, `In ${to}: `)),
    dependents: report.dependents?.map((it) => (it.name === from ? { ...it, name: to } : it)),
  };
}
