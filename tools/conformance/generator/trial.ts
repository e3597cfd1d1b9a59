import type { StandardLibrary } from "../../../src/stdlib/standard-library.js";
import { showPlace } from "../../cases/case.js";
import { type CompilerAnswer, compilerAnswers } from "./compiler-answers.js";
import { type OurAnswer, ourAnswers } from "./our-answers.js";
import { type Outcome, outcomeOf } from "./outcome.js";
import { type Listing, layOut, type Piece, type Program } from "./program.js";

/** One probe, put to both the compiler and bindwatch. */
export interface Trial {
  readonly program: Program;
  readonly listing: Listing;
  readonly probe: Piece;
  readonly compiler: CompilerAnswer;
  readonly ours: OurAnswer | undefined;
  readonly outcome: Outcome;
}

const programsPerCompilation = 100;

/** For each program, the trials of those probes on which the compiler gave an answer. */
export async function tryPrograms(programs: readonly Program[], stdlib: StandardLibrary): Promise<Trial[][]> {
  const laidOut = programs.map((program, index) => ({ program, listing: layOut(program, `p${index}`) }));
  const trials: Trial[][] = [];
  for (let start = 0; start < laidOut.length; start += programsPerCompilation) {
    const batch = laidOut.slice(start, start + programsPerCompilation);
    const verdicts = await compilerAnswers(batch.map(({ listing }) => listing));
    for (const { program, listing } of batch) {
      const answers = await ourAnswers(listing, stdlib);
      trials.push(
        listing.probes.flatMap((place) => {
          const [compiler, ours] = [verdicts.get(showPlace(place)), answers.get(showPlace(place))];
          if (!compiler) return [];
          return [{ program, listing, probe: place.piece, compiler, ours, outcome: outcomeOf(compiler, ours) }];
        }),
      );
    }
  }
  return trials;
}

/** What a disagreement has in common with others of the same cause, as far as that shows. */
export function kindOf({ outcome, compiler, ours }: Trial): string {
  const isAmbiguous = compiler.status === "rejected" && /matches|conflicts/.test(compiler.message);
  const theirs = compiler.status === "bound" ? "binds it" : isAmbiguous ? "finds it ambiguous" : "finds no match";
  const reason = ours?.reason ? ` (${ours.reason.replace(/`[^`]*`|\S*\d\S*/g, "_")})` : "";
  return `${outcome}: the compiler ${theirs}, bindwatch: ${ours?.status ?? "no call"}${reason}`;
}

/** The program, with each party's choice marked on its line. */
export function showTrial({ listing, probe, compiler, ours }: Trial): string {
  const marks = new Map<string, string>();
  const mark = (place: string, note: string): void => void marks.set(place, `${marks.get(place) ?? ""} // ${note}`);
  for (const place of listing.probes.filter(({ piece }) => piece === probe)) mark(showPlace(place), "THE CALL");
  if (compiler.status === "bound") mark(compiler.target, "GDC");
  for (const target of ours?.targets ?? []) mark(target, "bindwatch");
  const lines = [...listing.files].flatMap(([path, text]) => {
    const code = text.trimEnd().split("\n");
    return code.map((it, index) => it + (marks.get(showPlace({ path, line: index + 1 })) ?? ""));
  });
  return [...lines, ...(compiler.status === "rejected" ? [`// GDC: ${compiler.message}`] : [])].join("\n");
}
