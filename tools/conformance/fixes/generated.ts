import type { CheckOptions } from "../../../src/analysis/check.js";
import { defaultConfig } from "../../../src/config/config.js";
import { showPlace } from "../../cases/case.js";
import { asChange } from "../generator/change-trials.js";
import { type CompilerAnswer, compilerAnswers } from "../generator/compiler-answers.js";
import { families } from "../generator/families/index.js";
import { type Listing, layOut, type Piece, type Program, showProgram } from "../generator/program.js";
import { Random } from "../random.js";
import { applyFixes, type FixTally } from "./apply.js";

interface FixedChange {
  readonly program: Program;
  readonly base: Listing;
  readonly head: Listing;
  readonly fixed: Listing;
  readonly cured: ReadonlySet<string>;
}

type Answers = ReadonlyMap<string, CompilerAnswer>;

function targetOf(probe: Piece, { probes, pieces }: Listing, answers: Answers): Piece | undefined {
  const place = probes.find(({ piece }) => piece === probe);
  const answer = place && answers.get(showPlace(place));
  return answer?.status === "bound" ? pieces.get(answer.target) : undefined;
}

/** A cured call must bind as in base, and any other as it did before the fix. */
export async function fixGenerated(seed: number, programs: number, options: CheckOptions): Promise<FixTally> {
  const config = { ...defaultConfig, platforms: ["linux" as const], importPaths: ["."], unittest: false };
  const changes: FixedChange[] = [];
  // The calls of `ranges` are slow to compile, and no different to fix.
  for (const [, generate] of [...families].filter(([name]) => name !== "ranges")) {
    const random = new Random(seed);
    for (let count = 0; count < programs; count++) {
      const program = asChange(generate(random), random);
      const [base, head] = [
        layOut(program, `p${changes.length}`, "base"),
        layOut(program, `p${changes.length}`, "head"),
      ];
      const fixed = await applyFixes(base.files, head.files, { ...options, config });
      if (fixed) changes.push({ program, base, head, fixed: { ...head, files: fixed.files }, cured: fixed.cured });
    }
  }
  const inBase = await compilerAnswers(changes.map(({ base }) => base));
  const inHead = await compilerAnswers(changes.map(({ head }) => head));
  const inFixed = await compilerAnswers(changes.map(({ fixed }) => fixed));

  const trials = changes.flatMap(({ program, base, head, fixed, cured }) =>
    head.probes.flatMap((place): { isCured: boolean; fault: string | undefined }[] => {
      const isCured = cured.has(showPlace(place));
      const wanted = isCured ? targetOf(place.piece, base, inBase) : targetOf(place.piece, head, inHead);
      const reached = targetOf(place.piece, fixed, inFixed);
      // A program whose head the compiler rejects for another reason gives no answer at all.
      if (!wanted || !head.probes.some((it) => inHead.has(showPlace(it)))) return [];
      if (reached === wanted) return [{ isCured, fault: undefined }];
      const written = fixed.files.get(place.path)?.split("\n")[place.line - 1]?.trim();
      const listing = showProgram(program, [
        [place.piece, `FIXED: ${written}`],
        [wanted, "wanted"],
        [reached, "reached"],
      ]);
      return [{ isCured, fault: `a fix leaves a call with another target:\n${listing}` }];
    }),
  );
  return { cured: trials.filter(({ isCured }) => isCured).length, faults: trials.flatMap(({ fault }) => fault ?? []) };
}
