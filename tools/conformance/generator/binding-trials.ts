import { showPlace } from "../../cases/case.js";
import { type CompilerAnswer, compilerAnswers, describeAnswer } from "./compiler-answers.js";
import { type OurAnswer, ourAnswers } from "./our-answers.js";
import { layOut, type Remark } from "./program.js";
import { type Experiment, generalised, type Outcome, type Trial } from "./trial.js";

function outcomeOf(compiler: CompilerAnswer, ours: OurAnswer | undefined): Outcome {
  if (ours?.status === "crashed") return "wrong";
  if (compiler.status === "rejected") {
    if (ours?.status === "resolved") return "lenient";
    // An operator that no method takes is no site.
    return !ours || ours.status === "failed" ? "right" : "undecided";
  }
  if (!ours || ours.status === "builtin") return "missed";
  const hasTarget = ours.targets.includes(compiler.target);
  if (ours.status === "undecided") return ours.open || hasTarget ? "undecided" : "wrong";
  return ours.status === "resolved" && hasTarget ? "right" : "wrong";
}

/** Compares each probe's binding with the compiler's. */
export const tryBindings: Experiment = async (programs, stdlib) => {
  const laidOut = programs.map((program, index) => ({ program, listing: layOut(program, `p${index}`) }));
  const verdicts = await compilerAnswers(laidOut.map(({ listing }) => listing));
  const trials: Trial[][] = [];
  for (const { program, listing } of laidOut) {
    const answered = listing.probes.filter((place) => verdicts.has(showPlace(place)));
    const answers = answered.length > 0 ? await ourAnswers(listing, stdlib) : undefined;
    trials.push(
      answered.flatMap(({ piece: probe, ...place }) => {
        const [compiler, ours] = [verdicts.get(showPlace(place)), answers?.get(showPlace(place))];
        if (!compiler) return [];
        const outcome = outcomeOf(compiler, ours);
        const kind = `${outcome}: the compiler ${describeAnswer(compiler)}, bindwatch: ${ours?.status ?? "no call"}${generalised(ours?.reason)}`;
        const remarks: Remark[] = [
          [probe, "THE CALL"],
          compiler.status === "bound"
            ? [listing.pieces.get(compiler.target), "compiler"]
            : [probe, `compiler: ${compiler.message}`],
          ...(ours?.targets ?? []).map((target) => [listing.pieces.get(target), "bindwatch"] as const),
        ];
        return { program, probe, outcome, kind, remarks };
      }),
    );
  }
  return trials;
};
