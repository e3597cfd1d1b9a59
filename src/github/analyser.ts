import type { Config } from "../config/config.js";
import type { Report } from "../findings/report.js";
import type { RepositoryName } from "./client.js";
import type { Listing } from "./contents/listing.js";
import type { LinkContext } from "./permalinks.js";

/** Plain data, so that it can be sent to another process. */
export interface AnalysisRequest {
  readonly listings: { readonly base: Listing; readonly result: Listing; readonly head: Listing };
  /** A `BlobStore` that holds the listed sources. */
  readonly blobFolder: string;
  readonly config: Config;
  /** As the config names it. With one, its calls are checked instead of the repository's own. */
  readonly dependent?: string;
  /** The change edits `stdlib-release`, so each side is read with its own. */
  readonly upgrade?: { readonly from: string; readonly to: string };
  readonly repository: RepositoryName;
  readonly links: LinkContext;
}

/** Rejects with an `InputError` when trying again would not help, and with the signal's reason when aborted. */
export type Analyser = (request: AnalysisRequest, signal: AbortSignal) => Promise<Report>;

export type FinishedAnalyses = Map<string, Report>;

/** For the attempts at one check, so that trouble in publishing a report does not cost the analysis. */
export function remembering(analyse: Analyser, finished: FinishedAnalyses): Analyser {
  return async (request, signal) => {
    const { listings, ...identity } = request;
    const key = JSON.stringify(identity);
    const report = finished.get(key) ?? (await analyse(request, signal));
    finished.set(key, report);
    return report;
  };
}
