import { type DeclarationLocation, emptyReport, type Finding, type Fix, type Report } from "../findings/report.js";
import { place } from "../reporters/wording.js";
import { changedPaths } from "../trees/changes.js";
import { isRelevantPath } from "../trees/relevance.js";
import type { Tree } from "../trees/tree.js";
import { type Line, LineMap } from "./line-map.js";
import { isInRepository, type LinkContext, linkMaker, offBranch, permalink } from "./permalinks.js";

export interface MergeTrees {
  readonly base: Tree;
  readonly result: Tree;
  readonly head: Tree;
}

/**
 * What merging would do, with lines as they are in the head commit. That is what changes from the base branch to the
 * result, and what changes from the head to the result for the calls that the pull request adds.
 */
export async function analyseMerge(
  trees: MergeTrees,
  links: LinkContext,
  check: (base: Tree, head: Tree) => Promise<Report>,
): Promise<Report> {
  const { base, result, head } = trees;
  const merging = await check(base, result);
  if (changedPaths(head, result, isRelevantPath).length === 0) return merging;

  // A pull request adds no call to a dependent.
  const catchingUp = merging.dependents ? emptyReport : await check(head, result);
  const ignoringLayout = new LineMap(result, base, (text) => text.replace(/\s+/g, ""));
  const reported = new Set([...merging.findings, ...merging.accepted].map(({ site }) => place(site)));
  const isAdded = ({ site, rule }: Finding): boolean =>
    rule !== "local-import-hazard" && !reported.has(place(site)) && !ignoringLayout.find(site);

  const placer = new Placer(trees, links);
  const combine = (own: readonly Finding[], overtaken: readonly Finding[]): Finding[] => [
    ...own.map((finding) => placer.onHead(finding)),
    ...placer.blamingTheCalls(overtaken.filter(isAdded)),
  ];
  const listed = new Set(merging.notAnalysed.map(({ path }) => path));
  const edited = new Set(changedPaths(base, result, isRelevantPath));
  return {
    ...merging,
    findings: combine(merging.findings, catchingUp.findings),
    accepted: combine(merging.accepted, catchingUp.accepted),
    notAnalysed: [
      ...merging.notAnalysed,
      ...catchingUp.notAnalysed.filter(
        ({ path }) => !listed.has(path) && (edited.has(path) || !result.entries.has(path)),
      ),
    ],
  };
}

/** Moves findings from the lines of the test merge to those of the commits that people see. */
class Placer {
  private readonly toHead: LineMap;
  private readonly toBase: LineMap;

  constructor(
    { base, result, head }: MergeTrees,
    private readonly links: LinkContext,
  ) {
    this.toHead = new LineMap(result, head);
    this.toBase = new LineMap(result, base);
  }

  onHead({ fix, ...finding }: Finding): Finding {
    const { site, after, cause } = finding;
    const movedFix = fix && this.fixOnHead(fix);
    return {
      ...finding,
      site: this.move(site),
      after: after && this.moveDeclaration(after),
      cause: cause.side === "head" ? this.move(cause) : cause,
      ...(movedFix && { fix: movedFix }),
    };
  }

  /** The base branch caused these, but the line of this pull request that must answer for it is the new call. */
  blamingTheCalls(findings: readonly Finding[]): Finding[] {
    const { repositoryUrl, comparison } = this.links;
    const firstCalls = new Map<string, Finding["site"]>();
    return findings.map((original) => {
      const finding = this.onHead(original);
      const { before, cause, causeId } = finding;
      const call = firstCalls.get(causeId) ?? finding.site;
      firstCalls.set(causeId, call);
      const change = `${cause.side === "head" ? "changed" : "removed"} \`${place(cause)}\``;
      return {
        ...finding,
        before: isInRepository(before.path)
          ? { ...before, url: permalink(repositoryUrl, comparison.head, before.path, before.line) }
          : before,
        cause: { path: call.path, line: call.line, side: "head", source: call.source },
        causeId: `merge:${causeId}`,
        explanation: `This binds one way on this branch and another once merged, because the base branch has since ${change}. ${finding.explanation}`,
      };
    });
  }

  private move<T extends Line>(location: T): T {
    if (!isInRepository(location.path)) return location;
    const onHead = this.toHead.find(location);
    if (onHead) return { ...location, ...onHead };
    const onBase = this.toBase.find(location);
    if (onBase) return { ...location, path: offBranch.base + onBase.path, line: onBase.line };
    return { ...location, path: offBranch.result + location.path };
  }

  private moveDeclaration(declaration: DeclarationLocation): DeclarationLocation {
    const moved = this.move(declaration);
    if (moved.url !== undefined || isInRepository(moved.path)) return moved;
    return { ...moved, url: linkMaker(this.links)({ ...moved, side: "head" }) };
  }

  /** A fix that edits a line which the branch does not have yet cannot be applied to it. */
  private fixOnHead(fix: Fix): Fix | undefined {
    const edits = fix.edits.map((edit) => this.move(edit));
    return edits.every(({ path }) => isInRepository(path)) ? { ...fix, edits } : undefined;
  }
}
