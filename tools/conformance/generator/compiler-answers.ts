import { showPlace } from "../../cases/case.js";
import { type CompiledCall, type CompilerError, RejectedError } from "../compiler/build.js";
import { compiledCalls } from "../compiler/judge.js";
import { withFolder } from "../scratch.js";
import type { Listing } from "./program.js";

export type CompilerAnswer =
  { readonly status: "bound"; readonly target: string } | { readonly status: "rejected"; readonly message: string };

/** Errors that mean that no declaration was chosen. Others, such as a missing `this`, come after the choice. */
const bindingFailure =
  /is not callable using|none of the overloads|cannot deduce function|matches both|matches conflicting|conflicts with|undefined identifier|no property|does not match (any )?template|matches more than one/;

/** The error must be about the call under test, and not about one that makes its argument or its receiver. */
function refusesProbe(message: string): boolean {
  const subject = /'([^']*)'/.exec(message)?.[1] ?? "";
  return bindingFailure.test(message) && /(^|\.)(f|this|__ctor|op[A-Z]\w*)($|[(!])/.test(subject);
}

const programsPerCompilation = 100;

/** A few odd programs send the compiler into an endless loop. */
const cpuSeconds = 20;

/**
 * What the compiler makes of each probe, by `path:line`. It generates no code while there are errors, so rejected probes are
 * blanked and invalid programs dropped until the rest compiles. A probe that shows neither a choice nor a refusal to
 * choose has no answer.
 */
export async function compilerAnswers(listings: readonly Listing[]): Promise<Map<string, CompilerAnswer>> {
  if (listings.length > programsPerCompilation) return bisect(listings);
  const probes = new Set(listings.flatMap((listing) => listing.probes.map(showPlace)));
  const rejections = new Map<string, string>();
  let valid = listings;
  while (valid.length > 0) {
    try {
      return answersFrom(valid, await callsWithout(valid, rejections), rejections);
    } catch (error) {
      const progress = rejections.size - valid.length;
      for (const fault of error instanceof RejectedError ? error.errors : []) {
        const place = [fault, ...fault.related].map(showPlace).find((at) => probes.has(at));
        if (place === undefined) valid = valid.filter((listing) => !listing.files.has(fault.path));
        else if (!rejections.has(place)) rejections.set(place, ownMessage(fault, place));
      }
      if (rejections.size - valid.length === progress) return bisect(valid);
    }
  }
  return new Map();
}

function ownMessage(error: CompilerError, probe: string): string {
  return showPlace(error) === probe ? error.message : "";
}

/** For too many programs, and for a failure that names none, such as a crash of the compiler. */
async function bisect(listings: readonly Listing[]): Promise<Map<string, CompilerAnswer>> {
  if (listings.length === 1) return new Map();
  const half = listings.length >> 1;
  return new Map([
    ...(await compilerAnswers(listings.slice(0, half))),
    ...(await compilerAnswers(listings.slice(half))),
  ]);
}

function callsWithout(listings: readonly Listing[], rejections: ReadonlyMap<string, string>): Promise<CompiledCall[]> {
  const files = new Map<string, string>();
  for (const [path, text] of listings.flatMap((listing) => [...listing.files])) {
    const lines = text
      .split("\n")
      .map((code, index) => (rejections.has(showPlace({ path, line: index + 1 })) ? "" : code));
    files.set(path, lines.join("\n"));
  }
  return withFolder(files, (root) => compiledCalls({ root, sources: [...files.keys()], flags: ["-I."], cpuSeconds }));
}

function answersFrom(
  listings: readonly Listing[],
  calls: readonly CompiledCall[],
  rejections: ReadonlyMap<string, string>,
): Map<string, CompilerAnswer> {
  const candidates = new Set(listings.flatMap((listing) => [...listing.candidates.keys()]));
  const reached = new Map(
    calls.flatMap((call) =>
      candidates.has(showPlace(call.target)) ? [[showPlace(call), showPlace(call.target)]] : [],
    ),
  );
  const answers = new Map<string, CompilerAnswer>();
  for (const place of listings.flatMap((listing) => listing.probes.map(showPlace))) {
    const [target, message = ""] = [reached.get(place), rejections.get(place)];
    if (target !== undefined) answers.set(place, { status: "bound", target });
    else if (refusesProbe(message)) answers.set(place, { status: "rejected", message });
  }
  return answers;
}

export function describeAnswer(answer: CompilerAnswer): string {
  if (answer.status === "bound") return "binds it";
  return /matches|conflicts/.test(answer.message) ? "finds it ambiguous" : "finds no match";
}
