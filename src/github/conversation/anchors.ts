import { parsePatch } from "diff";
import type { Cause } from "../../findings/report.js";
import type { Repository } from "../client.js";
import { unlessRefused } from "../errors.js";
import { isInRepository } from "../permalinks.js";

/** A line of a pull request's diff, where GitHub accepts a review comment. */
export interface Anchor {
  readonly path: string;
  readonly line: number;
  readonly side: "LEFT" | "RIGHT";
  readonly text: string;
}

/** The parts of a pull request's diff that GitHub shows: at most 3,000 files, and none that is large or binary. */
export class PullDiff {
  private constructor(private readonly linesByPath: ReadonlyMap<string, readonly Anchor[]>) {}

  /** Reads only as many pages as it takes to find these causes' files. */
  static async read({ octokit, name }: Repository, pull_number: number, causes: readonly Cause[]): Promise<PullDiff> {
    const wanted = new Set(causes.map(({ path }) => path).filter(isInRepository));
    const linesByPath = new Map<string, Anchor[]>();
    if (wanted.size === 0) return new PullDiff(linesByPath);
    const query = { ...name, pull_number, per_page: 100 };
    const readPages = async (): Promise<void> => {
      for await (const { data } of octokit.paginate.iterator(octokit.rest.pulls.listFiles, query)) {
        for (const { filename, previous_filename = filename, patch } of data) {
          for (const path of new Set([filename, previous_filename])) {
            if (wanted.delete(path)) linesByPath.set(path, linesOfPatch(filename, patch ?? ""));
          }
        }
        if (wanted.size === 0) break;
      }
    };
    // GitHub refuses a diff that is too large to generate.
    await unlessRefused([406, 422], readPages());
    return new PullDiff(linesByPath);
  }

  /** The text must agree too, because git does not number a file with CR line endings as the compiler does. */
  anchorOf({ path, line, side, source }: Cause): Anchor | undefined {
    const candidates = (this.linesByPath.get(path) ?? []).filter(
      ({ text }) => essence(text).startsWith(essence(source)) || text.startsWith("Subproject commit "),
    );
    if (side === "head") return candidates.find((anchor) => anchor.side === "RIGHT" && anchor.line === line);
    // The diff's left side is the merge base, whose numbers may differ from those of the base branch.
    const distance = (anchor: Anchor): number => Math.abs(anchor.line - line);
    return candidates.filter((anchor) => anchor.side === "LEFT").sort((a, b) => distance(a) - distance(b))[0];
  }
}

/** What survives any encoding and line ending. */
function essence(text: string): string {
  return text.replace(/[^!-~]/g, "");
}

function linesOfPatch(path: string, patch: string): Anchor[] {
  const anchors: Anchor[] = [];
  for (const hunk of hunksOf(patch)) {
    let { oldStart: left, newStart: right } = hunk;
    for (const line of hunk.lines) {
      const text = line.slice(1).replace(/\r$/, "");
      if (line.startsWith("-")) anchors.push({ path, line: left++, side: "LEFT", text });
      else if (!line.startsWith("\\")) anchors.push({ path, line: right++, side: "RIGHT", text });
      if (line.startsWith(" ")) left++;
    }
  }
  return anchors;
}

function hunksOf(patch: string): ReturnType<typeof parsePatch>[number]["hunks"] {
  try {
    return parsePatch(patch).flatMap(({ hunks }) => hunks);
  } catch {
    return [];
  }
}
