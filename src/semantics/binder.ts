import { getOrAdd, memoised } from "../collections.js";
import type { Span } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Binder, Selection, Site, Survey, Tokens, UndeclaredOverride } from "./bindings.js";
import { Budget } from "./engine/budget.js";
import type { Subject } from "./engine/memo.js";
import { queryByName } from "./engine/query.js";
import { inWorld, type World } from "./engine/world.js";
import type { Environment } from "./environment.js";
import { Program } from "./program.js";
import { type Alterations, type MixedInCode, type Reach, wholeReach } from "./reach.js";
import { libraryCalls } from "./sites/library-calls.js";
import { type IsExhausted, SiteUses } from "./sites/merge.js";
import { mixedInCode } from "./sites/mixed-in-code.js";
import { addSelectedUses } from "./sites/selected-uses.js";
import { type Surveyed, survey } from "./sites/survey.js";
import { undeclaredOverrides } from "./sites/undeclared-overrides.js";

/** A build that agrees with another on all that the survey read has nothing to walk. */
const surveyOf = queryByName(
  ({ reach }: Subject & { readonly reach: Reach }, sources: readonly SourceFile[], program: Program) =>
    survey(program, reach, sources),
);

/** The surveys of a reach go when it does. */
const subjectOf = memoised((reach: Reach) => ({ reach, answers: undefined }));

class WorldBinder implements Binder {
  private readonly isExhausted: IsExhausted = (template) => this.surveyed().isExhausted(template);

  constructor(
    private readonly program: Program,
    private readonly world: World,
    private readonly reach: Reach,
  ) {}

  async sites(selections: readonly Selection[]): Promise<readonly Site[]> {
    return inWorld(this.world, () => {
      const uses = new SiteUses();
      addSelectedUses(uses, this.program, selections, () => this.surveyed());
      return uses.sites(filesOf(selections), this.isExhausted);
    });
  }

  survey(): Survey {
    const { evaluations, altered, unaltered, omissions } = inWorld(this.world, () => this.surveyed());
    const sites = (tokens?: Tokens): Site[] => {
      const uses = new SiteUses();
      evaluations.forEach((isAltered, evaluation) => {
        for (const use of evaluation.uses)
          if (!tokens || tokens.get(use.scope.file)?.has(use.offset)) uses.add(use, evaluation, isAltered);
      });
      return inWorld(this.world, () => uses.sites(filesOf(this.reach.selections), this.isExhausted));
    };
    return {
      basis: evaluations,
      altered,
      unaltered,
      omissions,
      sites,
      alteredTokens: () => alteredTokens(evaluations),
      libraryCalls: () => inWorld(this.world, () => libraryCalls(evaluations, this.reach)),
    };
  }

  undeclaredOverrides(selection: Selection): readonly UndeclaredOverride[] {
    return inWorld(this.world, () => undeclaredOverrides(this.program, selection));
  }

  mixedInCode(file: SourceFile, mixin: Span): MixedInCode {
    return inWorld(this.world, () => mixedInCode(this.program, file, mixin));
  }

  private surveyed(): Surveyed {
    return surveyOf(subjectOf(this.reach), this.world.environment.sources, this.program);
  }
}

function alteredTokens(evaluations: Surveyed["evaluations"]): Tokens {
  const tokens = new Map<SourceFile, Set<number>>();
  evaluations.forEach((isAltered, { uses }) => {
    if (isAltered)
      for (const { scope, offset } of uses) getOrAdd(tokens, scope.file, () => new Set<number>()).add(offset);
  });
  return tokens;
}

function filesOf(selections: readonly Selection[]): SourceFile[] {
  return selections.map(({ file }) => file);
}

/** Its binders share every answer whose reads hold for them, and one budget. */
export class FrontEnd {
  private readonly program: Program;
  private readonly worlds = new WeakMap<Environment, World>();

  constructor(
    readonly budget = new Budget(),
    alterations?: Alterations,
    /** If any are given, every other one must find the standard library's modules as one of these does. */
    environments?: readonly Environment[],
  ) {
    this.program = new Program(budget, alterations, environments);
  }

  binderFor(environment: Environment, reach: Reach = wholeReach(environment.sources)): Binder {
    const world = this.worlds.get(environment) ?? this.program.worldOf(environment);
    this.worlds.set(environment, world);
    return new WorldBinder(this.program, world, reach);
  }
}

/** A front end for one environment, with no budget. */
export function createBinder(environment: Environment): Binder {
  return new FrontEnd(undefined, undefined, [environment]).binderFor(environment);
}
