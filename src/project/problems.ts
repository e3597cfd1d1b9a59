import { InputError } from "../errors.js";
import type { NotAnalysed } from "../findings/report.js";

/** What went wrong while a project was loaded, each thing said once however many builds meet it. */
export class Problems {
  readonly notes = new Set<string>();
  readonly #found = new Map<string, NotAnalysed>();
  readonly #missing = new Set<string>();

  add(path: string, reason: string): undefined {
    this.#found.set(`${path}\0${reason}`, { path, reason });
    return undefined;
  }

  /** For code that is out of reach. It matters only where one of its modules is imported. */
  addMissing(path: string, reason: string): undefined {
    this.#missing.add(`${path}\0${reason}`);
    return this.add(path, reason);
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

  /** Those of `list` that `addMissing` added. */
  missing(): NotAnalysed[] {
    return [...this.#missing].sort().flatMap((key) => this.#found.get(key) ?? []);
  }

  list(): NotAnalysed[] {
    return [...this.#found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, problem]) => problem);
  }
}
