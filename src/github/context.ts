import type { Analyser } from "./analyser.js";
import type { Repository } from "./client.js";
import type { ComparisonOptions } from "./comparison.js";
import type { BlobStore } from "./contents/blob-store.js";

/** What the App or the Action provides for one attempt at a check. */
export interface CheckContext extends ComparisonOptions {
  readonly repository: Repository;
  readonly blobs: BlobStore;
  readonly analyse: Analyser;
  /** The login that the token comments as. */
  readonly author: string;
  /** Whether another attempt follows if this one rejects, so that nothing need be done without. */
  readonly insists?: boolean;
  /** A folder that may hold the commit's files. */
  readonly checkout?: string;
  /** Throws a `RateLimitError` while GitHub wants no new comments. */
  readonly assertMayComment?: () => void;
}
