import { InputError } from "../errors.js";
import type { NotAnalysed } from "../findings/report.js";

/** What went wrong while a project was loaded, each thing said once however many builds meet it. */
export class Problems {
  readonly notes = new Set<string>();
  readonly #found = new Map<string, NotAnalysed>();

  add(path: string, reason: string): undefined {
    this.#found.set(`${path}\0${reason}`, { path, reason });
    return undefined;
  }

  /** Records an `InputError`, and throws any other error again. */
  addError(path: string, what: string, error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    return this.add(path, `${what}: ${error.message}`);
  }

  /** Forgets what was found so far at any other path. */
  keepOnly(isWanted: (path: string) => boolean): void {
    for (const [key, { path }] of this.#found) if (!isWanted(path)) this.#found.delete(key);
  }

  list(): NotAnalysed[] {
    return [...this.#found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, problem]) => problem);
  }
}
