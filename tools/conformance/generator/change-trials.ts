import { check } from "../../../src/analysis/check.js";
import { defaultConfig } from "../../../src/config/config.js";
import type { Finding } from "../../../src/findings/report.js";
import type { StandardLibrary } from "../../../src/stdlib/standard-library.js";
import { memoryTree } from "../../../src/trees/memory.js";
import { samePlace, showPlace } from "../../cases/case.js";
import { besideCompiler } from "../product.js";
import type { Random } from "../random.js";
import { type CompilerAnswer, compilerAnswers, describeAnswer } from "./compiler-answers.js";
import {
  flatten,
  type Listing,
  layOut,
  mapPieces,
  type Piece,
  type Program,
  probedNames,
  type Remark,
} from "./program.js";
import { type Experiment, generalised, type Outcome, type Trial } from "./trial.js";

/** Makes one declaration, import or alias of a program an addition or a removal. */
export function asChange(program: Program, random: Random): Program {
  const pieces = flatten([...program.values()].flat()).filter(
    ({ role, text, children }) =>
      role === "candidate" || (!children && !role && /\b(import|alias f|mixin)\b/.test(text)),
  );
  const choices = pieces.filter(({ text }) => !/import (PKG\.types|std\.)/.test(text));
  if (choices.length === 0) return program;
  const [chosen, onlyIn] = [random.pick(choices), random.chance(70) ? "head" : "base"] as const;
  return mapPieces(program, (piece) => (piece === chosen ? { ...piece, onlyIn } : piece));
}

/** A call that the base binds, and its fate in the head. */
interface Fate {
  readonly before: Piece | undefined;
  /** Undefined when the head rejects it. */
  readonly after: Piece | undefined;
  readonly answer: CompilerAnswer;
}

function outcomeOf({ before, after }: Fate, finding: Finding | undefined, base: Listing, head: Listing): Outcome {
  // A call that just loses its target is a plain error, so silence about a rejected call is no fault.
  if (!finding) return after && after !== before ? "missed" : "right";
  if (finding.confidence === "possible") return "undecided";
  if (!after) return finding.effect === "broken" ? "right" : "lenient";
  const hasTargets =
    base.pieces.get(showPlace(finding.before)) === before &&
    finding.after !== null &&
    head.pieces.get(showPlace(finding.after)) === after;
  return after !== before && hasTargets ? "right" : "wrong";
}

async function findingsOn(base: Listing, head: Listing, stdlib: StandardLibrary): Promise<readonly Finding[]> {
  const config = { ...defaultConfig, platforms: ["linux" as const], importPaths: ["."], unittest: false };
  const options = { ...besideCompiler(), stdlib, config, fixes: false };
  const { findings } = await check(memoryTree(base.files), memoryTree(head.files), options);
  return findings.filter(({ site }) => probedNames.test(site.name));
}

/** Compares the findings on a change with what it does to each probe in the compiler. */
export const tryChanges: Experiment = async (programs, stdlib) => {
  const changes = programs.map((program, index) => ({
    program,
    base: layOut(program, `p${index}`, "base"),
    head: layOut(program, `p${index}`, "head"),
  }));
  const inBase = await compilerAnswers(changes.map(({ base }) => base));
  const inHead = await compilerAnswers(changes.map(({ head }) => head));
  const trials: Trial[][] = [];
  for (const { program, base, head } of changes) {
    const fates = head.probes.flatMap((place) => {
      const origin = base.probes.find(({ piece }) => piece === place.piece);
      const [old, answer] = [origin && inBase.get(showPlace(origin)), inHead.get(showPlace(place))];
      if (old?.status !== "bound" || !answer) return [];
      const after = answer.status === "bound" ? head.pieces.get(answer.target) : undefined;
      return { place, before: base.pieces.get(old.target), after, answer };
    });
    const findings = fates.length > 0 ? await findingsOn(base, head, stdlib) : [];
    trials.push(
      fates.map((fate) => {
        const { place, before, after, answer } = fate;
        const finding = findings.find(({ site }) => samePlace(site, place));
        const outcome = outcomeOf(fate, finding, base, head);
        const theirs = after ? (after === before ? "keeps its target" : "rebinds it") : describeAnswer(answer);
        const ours = finding ? `${finding.rule}, ${finding.effect}${generalised(finding.unknown)}` : "nothing";
        const remarks: Remark[] = [
          [place.piece, answer.status === "bound" ? "THE CALL" : `THE CALL, compiler: ${answer.message}`],
          [before, "compiler before"],
          [after, "compiler after"],
          [finding && base.pieces.get(showPlace(finding.before)), "bindwatch before"],
          [finding?.after ? head.pieces.get(showPlace(finding.after)) : undefined, "bindwatch after"],
        ];
        return {
          program,
          probe: place.piece,
          outcome,
          kind: `${outcome}: the compiler ${theirs}, bindwatch: ${ours}`,
          remarks,
        };
      }),
    );
  }
  return trials;
};
