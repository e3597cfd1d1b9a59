import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { relative, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { InputError } from "../../../src/errors.js";
import type { Place } from "../../cases/case.js";

/** What one run of the compiler is given. Sources, and paths in flags, are relative to the root. */
export interface Build {
  readonly root: string;
  readonly sources: readonly string[];
  readonly flags: readonly string[];
}

export interface CompilerError extends Place {
  readonly message: string;
  /** The places that its notes name, such as the calls that instantiated the template at fault. */
  readonly related: readonly Place[];
}

export class RejectedError extends Error {
  constructor(readonly errors: readonly CompilerError[]) {
    super(errors.map(({ path, line, message }) => `${path}:${line}: ${message}`).join("\n"));
  }
}

/** The compiler failed without naming an error in the code. */
export class CrashError extends Error {}

let libraryFolder: string | undefined;

/** The folder of GDC's own Phobos and druntime sources. */
export function compilerLibrary(): string {
  try {
    libraryFolder ??= resolve(execFileSync("gdc", ["-print-file-name=include/d"], { encoding: "utf8" }).trim());
  } catch {
    throw new InputError("these checks need GDC on the PATH; on Debian, run `apt-get install gdc`");
  }
  return libraryFolder;
}

/** Spells a path that the compiler printed as bindwatch would report it. */
export function reportedPath(root: string, printed: string): string {
  const absolute = resolve(root, printed);
  const inTree = relative(root, absolute);
  const inLibrary = relative(compilerLibrary(), absolute);
  return inTree.startsWith("../") && !inLibrary.startsWith("../") ? `<std>/${inLibrary}` : inTree;
}

/** Throws a `RejectedError` when the code does not compile. */
export async function compile(build: Build, outputFlags: readonly string[]): Promise<void> {
  const options = ["-w", "-fdiagnostics-plain-output", ...outputFlags, ...build.flags, ...build.sources];
  const compiler = spawn("gdc", options, {
    cwd: build.root,
    env: { ...process.env, LC_ALL: "C" },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const [diagnostics, [status]] = await Promise.all([text(compiler.stderr), once(compiler, "close")]);
  if (status === 0) return;
  const errors = parseErrors(diagnostics, (path) => reportedPath(build.root, path));
  throw errors.length > 0 ? new RejectedError(errors) : new CrashError(`gdc failed: ${diagnostics.slice(-2000)}`);
}

/** The errors of a build, found without generating code. */
export async function errorsOf(build: Build): Promise<readonly CompilerError[]> {
  try {
    await compile(build, ["-fsyntax-only"]);
    return [];
  } catch (error) {
    if (error instanceof RejectedError) return error.errors;
    throw error;
  }
}

export function parseErrors(diagnostics: string, spell: (path: string) => string): CompilerError[] {
  const errors: (CompilerError & { related: Place[] })[] = [];
  for (const [, path = "", line, kind, message = ""] of diagnostics.matchAll(
    /^(\S+?):(\d+):\d+: (error|note): (.*)/gm,
  )) {
    const place = { path: spell(path), line: Number(line) };
    if (kind === "error") errors.push({ ...place, message, related: [] });
    else errors.at(-1)?.related.push(place);
  }
  return errors;
}
