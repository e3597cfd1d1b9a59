import type { GitHubRepository } from "../../dependencies/source.js";
import type { Report } from "../../findings/report.js";
import type { AnalysisRequest } from "../../github/analyser.js";

export interface AnalysisSettings {
  readonly memoryMb: number;
  readonly webUrl: string;
  /** github.com, or what stands for it. Default: `webUrl`. */
  readonly publicUrl?: string;
  readonly registryUrl: string | undefined;
  /** For what is parsed. It must be as private as the repository. */
  readonly syntaxFolder: string;
  /** For downloads of public code. */
  readonly downloadFolder: string;
}

export interface AnalysisTask {
  readonly request: AnalysisRequest;
  readonly settings: AnalysisSettings;
}

/** The analysis process holds no token, so it asks its parent for what is on its own GitHub. */
export interface TarballRequest {
  readonly kind: "tarball";
  readonly id: number;
  readonly repository: GitHubRepository;
  readonly ref: string;
}

export type TarballAnswer = { readonly id: number } & ({ readonly bytes: Uint8Array } | { readonly refusal: string });

export type AnalysisMessage =
  | TarballRequest
  | { readonly kind: "report"; readonly report: Report }
  | { readonly kind: "refused"; readonly reason: string }
  | { readonly kind: "out-of-memory" }
  | { readonly kind: "damaged-cache" }
  /** Without the error's message, which may quote source text. */
  | { readonly kind: "crash"; readonly type: string; readonly frames: readonly string[] };
