import type { LinkMaker } from "../reporters/markdown/cause.js";
import type { Comparison } from "./comparison.js";

/** How a report names a line that is not on the pull request's branch, like `<std>/` for the standard library. */
export const offBranch = { base: "<base>/", result: "<merge>/" } as const;

export interface LinkContext {
  readonly repositoryUrl: string;
  readonly comparison: Comparison;
}

export function permalink(repositoryUrl: string, commit: string, path: string, line: number): string {
  return `${repositoryUrl}/blob/${commit}/${path.split("/").map(encodeURIComponent).join("/")}#L${line}`;
}

export function linkMaker({ repositoryUrl, comparison }: LinkContext): LinkMaker {
  return ({ path, line, side }) => {
    for (const commit of ["base", "result"] as const) {
      const prefix = offBranch[commit];
      if (path.startsWith(prefix)) return permalink(repositoryUrl, comparison[commit], path.slice(prefix.length), line);
    }
    return isInRepository(path) ? permalink(repositoryUrl, comparison[side], path, line) : undefined;
  };
}

/** False for the standard library, dependencies and lines that are not on the branch. */
export function isInRepository(path: string): boolean {
  return !/^<\w+>\//.test(path);
}
