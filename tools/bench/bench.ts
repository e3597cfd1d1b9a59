import { execFileSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Report } from "../../src/findings/report.js";
import { packagePath } from "../../src/package-root.js";
import { type Cost, inSequence, type Measurement, measure, typical } from "./measure.js";
import { createPhobosRepository, dFiles, git, hijack, type PhobosChange } from "./workloads.js";

export interface BenchOptions {
  readonly ldc: string;
  readonly dub?: string;
  readonly dubRevision: string;
  readonly phobos?: string;
  readonly oldStdlib?: string;
  readonly compilerUpgrade?: readonly string[];
  readonly dependencyUpgrade?: readonly string[];
  readonly commits: number;
  readonly runs: number;
  readonly slowRuns: number;
}

export const dubVersions = ["DubUseCurl", "DubApplication"];

/** Makes the repositories and runs the processes that the rows share, each at most once. */
export class Bench {
  readonly #compiled = new Map<string, Cost>();
  readonly #ldc: string;
  #library: string | undefined;

  constructor(
    readonly options: BenchOptions,
    readonly scratch: string,
  ) {
    this.#ldc = options.ldc.includes("/") ? resolve(options.ldc) : options.ldc;
  }

  /** The folder of the compiler's own Phobos and druntime, which bindwatch reads too. */
  library(): string {
    if (this.#library !== undefined) return this.#library;
    const probe = join(this.scratch, "probe.d");
    writeFileSync(probe, "");
    const log = execFileSync(this.#ldc, ["-v", "-o-", probe], { encoding: "utf8" });
    const path = /^import\s+object\s+\((.+)\)$/m.exec(log)?.[1];
    if (path === undefined) throw new Error(`${this.#ldc} does not say where object.d is`);
    this.#library = dirname(path);
    return this.#library;
  }

  repeat(run: () => Cost, times = this.options.runs): Cost {
    return typical(Array.from({ length: times }, run));
  }

  bindwatch(folder: string, ...args: readonly string[]): Measurement {
    const command = [process.execPath, packagePath("dist", "cli.js"), ...args, "--offline", "--format", "json"];
    return measure(command, folder, this.scratch, [0, 1]);
  }

  clearCache(): void {
    rmSync(join(this.scratch, "cache"), { recursive: true, force: true });
  }

  phobos(copies = 0): string {
    const folder = join(this.scratch, `phobos-${copies}`);
    if (existsSync(folder)) return folder;
    return createPhobosRepository(folder, this.options.phobos ?? this.library(), copies);
  }

  /** A clone, so that the user's checkout is left alone. */
  dub(): string {
    const folder = join(this.scratch, "dub");
    if (this.options.dub === undefined) throw new Error("this row needs --dub");
    if (!existsSync(folder)) git(this.scratch, "clone", "--quiet", "--shared", resolve(this.options.dub), folder);
    git(folder, "checkout", "--quiet", this.options.dubRevision);
    return folder;
  }

  /** A fast answer counts only if it is the right one. A warm cache is one that the same check has filled. */
  checkPhobos(change: PhobosChange, cache: "cold" | "warm", copies = 0): Cost {
    const args = ["check", "--base", "base", "--head", change, "--stdlib", this.library()];
    if (cache === "cold") args.push("--no-cache");
    const run = (): Cost => {
      const measurement = this.bindwatch(this.phobos(copies), ...args);
      const { findings }: Report = JSON.parse(measurement.output);
      const certain = findings.filter(({ confidence }) => confidence === "certain");
      const planted = certain.filter((f) => f.before.symbol === hijack.before && f.after?.symbol === hijack.after);
      if (change !== "prose" && planted.length === 0) throw new Error("the planted hijack was not found");
      if (certain.length > planted.length) throw new Error("something other than the planted hijack was reported");
      return measurement;
    };
    this.clearCache();
    if (cache === "warm") run();
    return this.repeat(run, change === "popular" ? this.options.slowRuns : this.options.runs);
  }

  compilePhobos(change: PhobosChange): Cost {
    return inSequence(this.#compileAt(this.phobos(), "base", "std"), this.#compileAt(this.phobos(), change, "std"));
  }

  /** The newest commit and its parent stand for all, because compiling every one would take half an hour. */
  compileDub(): Cost {
    const flags = ["-Isource", ...dubVersions.map((version) => `-d-version=${version}`)];
    const side = (suffix: string): Cost =>
      this.#compileAt(this.dub(), this.options.dubRevision + suffix, "source", flags);
    return inSequence(side("^"), side(""));
  }

  compile(folder: string, args: readonly string[]): Cost {
    return this.repeat(() => measure([this.#ldc, "-o-", ...args], folder, this.scratch), this.options.slowRuns);
  }

  #compileAt(repository: string, revision: string, sources: string, flags: readonly string[] = []): Cost {
    const key = `${repository} ${revision}`;
    git(repository, "checkout", "--quiet", revision);
    const cost = this.#compiled.get(key) ?? this.compile(repository, [...flags, ...dFiles(repository, sources)]);
    this.#compiled.set(key, cost);
    return cost;
  }
}
