import { basename } from "node:path";
import { withFolder } from "../scratch.js";
import { type Build, type CompiledCall, type CompilerError, type Judge, RejectedError } from "./build.js";
import { gdcJudge } from "./gdc.js";
import { ldcJudge } from "./ldc.js";

let chosen: Judge | undefined;

/** The LDC that `DC` names, else GDC. */
export function judge(): Judge {
  const { DC = "" } = process.env;
  chosen ??= basename(DC).startsWith("ldc2") ? ldcJudge(DC) : gdcJudge();
  return chosen;
}

export function compilerLibrary(): string {
  return judge().library;
}

/** What the compiler binds the calls in a build's sources to. */
export async function compiledCalls(build: Build): Promise<CompiledCall[]> {
  const calls = await withFolder(new Map(), (folder) => judge().calls(build, folder));
  const sources = new Set(build.sources);
  return calls.filter(({ path }) => sources.has(path));
}

export async function errorsOf(build: Build): Promise<readonly CompilerError[]> {
  try {
    await judge().analyse(build);
    return [];
  } catch (error) {
    if (error instanceof RejectedError) return error.errors;
    throw error;
  }
}
