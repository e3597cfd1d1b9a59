import type {
  ExplainedCandidate,
  ExplainedResolution,
  ExplainedSite,
  ExplainedStep,
  Explanation,
} from "../../analysis/explain.js";
import { printable } from "../printable.js";
import { count, place } from "../wording.js";
import { paragraphs } from "./report.js";
import { Snippets } from "./snippet.js";
import { type Paint, painter, type Role, type TextOptions, wrap } from "./style.js";

const maxInstances = 5;

const phases: Readonly<Record<ExplainedStep["phase"], string>> = {
  members: "members of",
  opDispatch: "opDispatch of",
  "alias-this": "through alias this, members of",
  declarations: "declarations in",
  imports: "imports in",
};

const operations: Readonly<Record<NonNullable<ExplainedSite["operation"]>, string>> = {
  unary: "unary operator",
  binary: "binary operator",
  equality: "test for equality",
  ordering: "comparison",
  assignment: "assignment",
  index: "index or slice",
  interval: "interval",
  dollar: "`$`",
  cast: "cast",
  foreach: "`foreach`",
  construction: "construction",
  call: "call of an object",
  condition: "condition",
  copy: "copy or move",
  conversion: "conversion",
  default: "default argument",
};

const verdictRoles: Readonly<Record<ExplainedCandidate["verdict"], Role>> = {
  chosen: "added",
  hidden: "warning",
  invisible: "quiet",
  mismatch: "quiet",
  worse: "warning",
  tied: "error",
  unknown: "possible",
};

/** For each site: its answer, then the scopes in the order of the search, with the verdict on each candidate. */
export function explanationText({ sites, configuration }: Explanation, options: TextOptions): string {
  const paint = painter(options);
  const blocks = sites.flatMap((site) => {
    const rest = site.resolutions.length - maxInstances;
    return [
      ...site.resolutions.slice(0, maxInstances).map((resolution) => resolutionLines(site, resolution, paint)),
      rest > 0 ? [`and ${count(rest, "more instance")}; --format json lists all`] : [],
    ];
  });
  return paragraphs([...blocks, [paint("quiet", `Configuration: ${configuration}.`)]]);
}

function resolutionLines(site: ExplainedSite, resolution: ExplainedResolution, paint: Paint): string[] {
  const { instance, form, receiverType, argumentTypes, steps } = resolution;
  const snippets = new Snippets(paint, site.line);
  const field = (label: string, text: string): string =>
    `${snippets.margin} ${paint("frame", "=")} ${paint("strong", `${label}:`)} ${printable(text)}`;
  const typeName = (type: string | null): string => type ?? "unknown";
  return [
    paint("strong", answer(site, resolution)),
    ...snippets.site(site, "notice"),
    ...(instance === "" ? [] : [field("instance", instance)]),
    ...(form === "member" || form === "ufcs" || form === "operator" ? [field("receiver", typeName(receiverType))] : []),
    ...(argumentTypes.length > 0 ? [field("arguments", argumentTypes.map(typeName).join(", "))] : []),
    ...searchLines(steps, paint),
  ];
}

function searchLines(steps: readonly ExplainedStep[], paint: Paint): string[] {
  const shown = steps.filter(({ reached, candidates }) => reached || candidates.length > 0);
  return shown.flatMap((step, index) => {
    const heading = step.reached ? "searched, in order:" : "not reached:";
    const title = printable(`${String(index + 1).padStart(3)}. ${phases[step.phase]} ${step.description}:`);
    return [
      ...(step.reached === shown[index - 1]?.reached ? [] : [paint("strong", heading)]),
      step.candidates.length > 0 ? title : `${title} ${paint("quiet", "nothing")}`,
      ...step.candidates.flatMap((candidate) => candidateLines(candidate, paint)),
    ];
  });
}

function answer(
  { name, isCall, operation }: ExplainedSite,
  { status, form, targets, reason }: ExplainedResolution,
): string {
  if (status === "builtin" && operation) return `the ${operations[operation]} is built in`;
  if (status === "builtin") return `\`${name}\` is a property of the language`;
  if (status === "failed") return `\`${name}\` does not compile: ${reason}`;
  if (status === "undecided") return `\`${name}\` is undecided: ${reason}`;
  const names = targets.map((target) => `\`${target.symbol}\` at ${place(target)}`).join(", ");
  if (operation) return `the ${operations[operation]} calls ${names}`;
  return `\`${name}\` ${isCall ? "calls" : "means"} ${names}${form === "ufcs" ? ", by UFCS" : ""}`;
}

function candidateLines(candidate: ExplainedCandidate, paint: Paint): string[] {
  const { verdict, signature, symbol, reason, route } = candidate;
  const label = `     ${paint(verdictRoles[verdict], verdict.padEnd(10))}`;
  const indent = 15;
  const hops = route.map((hop) => `the ${hop.kind.replace("-", " ")} at ${place(hop)}`);
  const origin = `${symbol} at ${place(candidate)}${hops.length > 0 ? `, through ${hops.join(", then ")}` : ""}`;
  return [signature, origin, ...(reason === "" ? [] : [reason])]
    .flatMap((text) => wrap(text, indent))
    .map((line, index) => `${index === 0 ? label : " ".repeat(indent)}${line}`);
}
