import { InputError } from "../errors.js";
import type { DeclarationLocation, SiteLocation } from "../findings/report.js";
import { Corpus } from "../impact/corpus.js";
import type { Expand } from "../impact/exports.js";
import { reachOfUsers } from "../impact/users.js";
import type { Project } from "../project/project.js";
import { FrontEnd } from "../semantics/binder.js";
import type { Candidate, Hop, Operation, Resolution, SearchStep, Site } from "../semantics/bindings.js";
import type { Tree } from "../trees/tree.js";
import { declarationLocation } from "./locations.js";
import { type BuildOptions, openProject } from "./open-project.js";
import { reasonOf } from "./site-binding.js";

export interface ExplainedCandidate extends DeclarationLocation, Pick<Candidate, "verdict" | "reason"> {
  /** The imports, aliases and the like that bring it within reach, from the site outwards. */
  readonly route: readonly { readonly kind: Hop["kind"]; readonly path: string; readonly line: number }[];
}

export interface ExplainedStep extends Omit<SearchStep, "candidates"> {
  /** False once an earlier step has ended the search. Its candidates are those that the answer hides. */
  readonly reached: boolean;
  readonly candidates: readonly ExplainedCandidate[];
}

export interface ExplainedResolution extends Pick<Resolution, "instance" | "status" | "form" | "open"> {
  readonly targets: readonly DeclarationLocation[];
  /** When it is undecided or has failed: why. */
  readonly reason?: string;
  /** Null where unknown. */
  readonly receiverType: string | null;
  readonly argumentTypes: readonly (string | null)[];
  readonly steps: readonly ExplainedStep[];
}

export interface ExplainedSite extends SiteLocation {
  readonly isCall: boolean;
  /** Set for an implied call. */
  readonly operation?: Operation;
  /** One for each template instance. */
  readonly resolutions: readonly ExplainedResolution[];
}

/** The result of `explain`, and its JSON output. */
export interface Explanation {
  readonly version: 1;
  /** Such as `windows unittest`. */
  readonly configuration: string;
  readonly sites: readonly ExplainedSite[];
}

export interface SourcePosition {
  /** Relative to the tree. */
  readonly path: string;
  readonly line: number;
  /** Anywhere in the name. Without it, the line's calls are explained, or its other names if it has no call. */
  readonly column?: number;
}

/** Explains a line in the first configuration that compiles it. */
export async function explain(tree: Tree, position: SourcePosition, options: BuildOptions = {}): Promise<Explanation> {
  const { path, line } = position;
  const project = await openProject(tree, options, "all");
  // Those without unit tests first, so that the answer is the one that `bindings` gives.
  const builds = project.units.flatMap((unit) => unit.builds).sort((a, b) => Number(a.unittest) - Number(b.unittest));
  const frontEnd = new FrontEnd();
  let isSource = false;
  for (const { environment, label } of builds) {
    const file = environment.sources.find((source) => source.path === path);
    if (!file) continue;
    isSource = true;
    const lines = file.text()?.split("\n") ?? [];
    const source = lines[line - 1];
    if (source === undefined) throw new InputError(`${path} has no line ${line}`);
    const start = lines.slice(0, line - 1).reduce((offset, { length }) => offset + length + 1, 0);
    const span = { start: start + source.length - source.trimStart().length, end: start + source.length };
    const expand: Expand = (mixin) => frontEnd.binderFor(environment).mixedInCode(mixin.file, mixin);
    const reach = reachOfUsers(
      [{ file, ...span }],
      new Corpus(project, [environment], false),
      expand,
      (it) => it === file,
    );
    const onLine = await frontEnd.binderFor(environment, reach).sites([{ file, spans: [span] }]);
    if (onLine.length === 0) continue;
    return {
      version: 1,
      configuration: label,
      sites: pick(onLine, position).map((site) => explainSite(site, source, project)),
    };
  }
  if (!isSource) throw new InputError(`${path} is not among the project's D sources`);
  throw new InputError(`${path}:${line} has no call or other use of a name in any configuration that was tried`);
}

function pick(sites: readonly Site[], { path, line, column }: SourcePosition): readonly Site[] {
  if (column === undefined) return sites.some(({ isCall }) => isCall) ? sites.filter(({ isCall }) => isCall) : sites;
  const start = ({ file, offset }: Site): number => file.position(offset).column;
  // An operator's or a constructor's name is not what is written, so the nearest start decides.
  const nearest = sites.findLast((site) => start(site) <= column);
  if (nearest) return sites.filter(({ offset }) => offset === nearest.offset);
  const names = sites.slice(0, 10).map((site) => `${site.name} at column ${start(site)}`);
  throw new InputError(`${path}:${line} has no name at column ${column}; it has ${names.join(", ")}`);
}

function explainSite(
  { file, offset, name, isCall, operation, resolutions }: Site,
  source: string,
  project: Project,
): ExplainedSite {
  const location = { path: file.path, ...file.position(offset), name, source };
  return {
    ...location,
    isCall,
    ...(operation && { operation }),
    resolutions: resolutions.map((it) => explainResolution(it, project)),
  };
}

function explainResolution(resolution: Resolution, project: Project): ExplainedResolution {
  const { instance, status, form, open } = resolution;
  return {
    instance: instance.replace(/^\//, ""),
    status,
    form,
    open,
    targets: resolution.targets.map((target) => declarationLocation(target, project)),
    ...((status === "undecided" || status === "failed") && { reason: reasonOf(resolution) }),
    receiverType: resolution.receiverType() ?? null,
    argumentTypes: resolution.argumentTypes().map((type) => type ?? null),
    steps: explainSteps(resolution, project),
  };
}

function explainSteps(resolution: Resolution, project: Project): ExplainedStep[] {
  const steps = resolution.search();
  const last = lastReached(steps, resolution);
  return steps.map(({ phase, scope, description, candidates }, index) => ({
    phase,
    scope,
    description,
    reached: index <= last,
    candidates: candidates.map((candidate) => explainCandidate(candidate, project)),
  }));
}

function lastReached(steps: readonly SearchStep[], { status }: Resolution): number {
  if (status === "builtin") return steps.findLastIndex(({ phase }) => phase !== "declarations" && phase !== "imports");
  const deciding = steps.findLastIndex(({ candidates }) =>
    candidates.some(({ verdict }) => verdict !== "hidden" && verdict !== "invisible"),
  );
  return status === "undecided" || deciding < 0 ? steps.length - 1 : deciding;
}

function explainCandidate({ target, verdict, reason, route }: Candidate, project: Project): ExplainedCandidate {
  const hops = route.map(({ kind, file, span }) => ({ kind, path: file.path, line: file.position(span.start).line }));
  return { ...declarationLocation(target, project), verdict, reason, route: hops };
}
