import { getOrAdd } from "../../collections.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { query } from "../engine/query.js";
import { isProblem } from "../model/problems.js";
import type { Use } from "./recorder.js";

/** What one use adds to the knowledge of which functions a site calls. */
function contribution({
  applied: { call, choice },
  meaning,
  lookup,
  scope,
  isConditional,
}: Use): object | string | undefined {
  if (scope.generic || isConditional || isProblem(meaning) || lookup.open || lookup.doubt) return undefined;
  if (!call) return "no call";
  return choice?.status === "chosen" && !choice.doubt ? choice.left[0]?.symbol?.declaration : undefined;
}

/** Thins out the uses of a whole program, most of which name variables or repeat what another instance showed. */
export class DistinctCalls {
  private readonly sites = query((_: SourceFile) => new Map<number, Set<object | string>>());

  isNew(use: Use): boolean {
    const { applied, meaning, scope, offset } = use;
    const sites = this.sites(scope.file);
    if (!applied.call && !use.implied && !isProblem(meaning) && !sites.has(offset)) return false;
    const seen = getOrAdd(sites, offset, () => new Set<object | string>());
    const key = contribution(use);
    return key === undefined || (!seen.has(key) && Boolean(seen.add(key)));
  }
}
