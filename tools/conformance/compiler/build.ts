import { spawn } from "node:child_process";
import { once } from "node:events";
import { relative, resolve } from "node:path";
import { text } from "node:stream/consumers";
import type { NamedPlace, Place } from "../../cases/case.js";

/** What one run of the compiler is given. Sources, and paths in flags, are relative to the root. */
export interface Build {
  readonly root: string;
  readonly sources: readonly string[];
  /** `-fversion=`, `-funittest` and `-fpreview=` are spelled as for GDC, whichever compiler runs. */
  readonly flags: readonly string[];
  /** Unlike a timeout, a limit on CPU time holds however busy the machine is. */
  readonly cpuSeconds?: number;
}

/** A direct call in the generated code. A call in a template appears once for each function that it reaches. */
export interface CompiledCall extends Place {
  readonly target: NamedPlace;
  /** The target's mangled name. */
  readonly symbol: string;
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

/** A compiler that says what is right. Each method throws a `RejectedError` when the code does not compile. */
export interface Judge {
  readonly name: "GDC" | "LDC";
  /** The folder of its own Phobos and druntime sources. */
  readonly library: string;
  /** Generates no code. */
  analyse(build: Build): Promise<void>;
  link(build: Build, program: string): Promise<void>;
  /** There are no virtual calls, none that only run at compile time, and none in unused templates. */
  calls(build: Build, scratchFolder: string): Promise<CompiledCall[]>;
}

/** Spells the paths that the compiler prints as bindwatch would report them. */
export function pathSpeller(root: string, library: string): (printed: string) => string {
  const spellings = new Map<string, string>();
  const spell = (printed: string): string => {
    const absolute = resolve(root, printed);
    const [inTree, inLibrary] = [relative(root, absolute), relative(library, absolute)];
    return inTree.startsWith("../") && !inLibrary.startsWith("../") ? `<std>/${inLibrary}` : inTree;
  };
  return (printed) => {
    const spelling = spellings.get(printed) ?? spell(printed);
    spellings.set(printed, spelling);
    return spelling;
  };
}

export async function runCompiler(command: readonly string[], build: Build, library: string): Promise<void> {
  const limit = build.cpuSeconds === undefined ? [] : ["prlimit", `--cpu=${build.cpuSeconds}`];
  const [program = "", ...args] = [...limit, ...command, ...build.sources];
  const env = { ...process.env, LC_ALL: "C" };
  const compiler = spawn(program, args, { cwd: build.root, env, stdio: ["ignore", "ignore", "pipe"] });
  const [diagnostics, [status]] = await Promise.all([text(compiler.stderr), once(compiler, "close")]);
  if (status === 0) return;
  const errors = parseErrors(diagnostics, pathSpeller(build.root, library));
  throw errors.length > 0
    ? new RejectedError(errors)
    : new CrashError(`${command[0]} failed: ${diagnostics.slice(-2000)}`);
}

/** LDC indents a note where GDC labels it, and quotes with backticks. */
export function parseErrors(diagnostics: string, spell: (path: string) => string): CompilerError[] {
  const errors: (CompilerError & { related: Place[] })[] = [];
  for (const [, path = "", line, kind = "", message = ""] of diagnostics.matchAll(
    /^(\S+?):(\d+):\d+: ([Ee]rror: |note: | +)(.*)/gm,
  )) {
    const place = { path: spell(path), line: Number(line) };
    if (/rror/.test(kind)) errors.push({ ...place, message: message.replaceAll("`", "'"), related: [] });
    else errors.at(-1)?.related.push(place);
  }
  return errors;
}
