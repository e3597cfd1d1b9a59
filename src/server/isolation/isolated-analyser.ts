import { fork } from "node:child_process";
import type { GitHubAccess } from "../../dependencies/source.js";
import { InputError } from "../../errors.js";
import type { Report } from "../../findings/report.js";
import type { Analyser } from "../../github/analyser.js";
import { networkVariables } from "../../network.js";
import { packagePath } from "../../package-root.js";
import type { AnalysisMessage, AnalysisSettings, AnalysisTask, TarballAnswer, TarballRequest } from "./protocol.js";

export interface IsolationOptions extends Omit<AnalysisSettings, "webUrl"> {
  readonly timeoutMs: number;
  readonly github: GitHubAccess;
  /** Told what is safe to log about a crash. */
  readonly onCrash: (details: object) => void;
  /** The script to run. Default: the package's own. */
  readonly entry?: string;
}

/** What its downloads may need. Nothing else is inherited, least of all a key or a token. */
const inheritedVariables = [...networkVariables, "BINDWATCH_OFFLINE", "SystemRoot", "TMPDIR", "TEMP"];

/** Runs each analysis in a process of its own, so that nothing it does, in native code either, can harm the caller. */
export function isolatedAnalyser(options: IsolationOptions): Analyser {
  const { timeoutMs, github, onCrash, entry = packagePath("dist", "analysis-process.js"), ...settings } = options;
  const crashed = (details: object): InputError => {
    onCrash(details);
    return new InputError("The analysis crashed, which is a bug in bindwatch");
  };

  return async (request, signal) => {
    signal.throwIfAborted();
    const env = Object.fromEntries(inheritedVariables.map((name) => [name, process.env[name]]));
    const child = fork(entry, { env, execArgv: [], serialization: "advanced", stdio: "ignore" });
    let abort = (): void => {};
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<Report>((resolve, reject) => {
        const send = (message: AnalysisTask | TarballAnswer): void => void child.send(message, () => {});
        abort = () => reject(signal.reason);
        signal.addEventListener("abort", abort);
        const tooSlow = `The analysis took longer than the limit of ${timeoutMs / 1000} s`;
        timer = setTimeout(() => reject(new InputError(tooSlow)), timeoutMs);

        child.on("error", reject);
        child.on("close", (code, killedBy) => {
          if (child.killed) return;
          // A signal that stops a whole service can reach the child before it has started to ignore it.
          const wasStopped = killedBy === "SIGTERM" || killedBy === "SIGINT";
          reject(wasStopped ? new Error("The analysis was interrupted") : crashed({ code, signal: killedBy }));
        });
        child.on("message", (message: AnalysisMessage) => {
          // The thread's exit follows its last message, possibly in the same turn, and is then no crash.
          if (message.kind !== "tarball") child.removeAllListeners("message");
          switch (message.kind) {
            case "tarball":
              return void fetchTarball(github, message).then(send, reject);
            case "report":
              return resolve(message.report);
            case "refused":
              return reject(new InputError(message.reason));
            case "out-of-memory":
              return reject(new InputError(`The analysis needed more than the limit of ${settings.memoryMb} MB`));
            case "damaged-cache":
              return reject(new Error("A cached file was missing or damaged"));
            case "crash":
              return reject(crashed({ type: message.type, frames: message.frames }));
          }
        });
        send({ request, settings: { ...settings, webUrl: github.webUrl } });
      });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
      child.kill("SIGKILL");
    }
  };
}

async function fetchTarball(github: GitHubAccess, { id, repository, ref }: TarballRequest): Promise<TarballAnswer> {
  try {
    return { id, bytes: await github.publicTarball(repository, ref) };
  } catch (error) {
    if (error instanceof InputError) return { id, refusal: error.message };
    throw error;
  }
}
