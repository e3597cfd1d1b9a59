import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { parse } from "yaml";
import { z } from "zod";
import type { Commit } from "./commits.js";
import type { WebhookEvent } from "./events.js";

export interface Job {
  readonly githubUrl: string;
  readonly registryUrl: string;
  readonly token: string;
  readonly event: WebhookEvent;
  /** `GITHUB_SHA`. */
  readonly commit: Commit;
  /** Whether `actions/checkout` has run. */
  readonly checkedOut: boolean;
  /** Where the runner has put the Action. */
  readonly actionPath: string;
  /** The step's `with`. */
  readonly inputs?: Readonly<Record<string, string>>;
  /** Added to the runner's. */
  readonly variables?: NodeJS.ProcessEnv;
  /** The runner's own Node. Default: this one. */
  readonly node?: string;
}

export interface JobResult {
  readonly status: number | null;
  readonly log: string;
  /** Of the main step. */
  readonly seconds: number;
  readonly postLog: string;
  readonly summary: string;
  output(name: string): string | undefined;
}

interface Metadata {
  readonly inputs: Readonly<Record<string, { readonly default: string }>>;
  readonly runs: { readonly main: string; readonly post: string };
}

let runs = 0;

function pairsIn(file: string): [string, string][] {
  return [...readFileSync(file, "utf8").matchAll(/^([\w-]+)=(.*)$/gm)].map(([, name = "", value = ""]) => [
    name,
    value,
  ]);
}

/** Runs the main and post steps of action.yml as a runner does, in a folder that it empties first. */
export async function runJob(job: Job, folder: string): Promise<JobResult> {
  const { githubUrl, registryUrl, token, event, commit, actionPath, node = process.execPath } = job;
  const write = (path: string, content: string | Uint8Array = ""): string => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
    return join(folder, path);
  };
  rmSync(folder, { recursive: true, force: true });
  const workspace = join(folder, "workspace");
  mkdirSync(workspace, { recursive: true });
  if (job.checkedOut) for (const [path, { content }] of commit.files) write(`workspace/${path}`, content);

  const action: Metadata = parse(readFileSync(join(actionPath, "action.yml"), "utf8"));
  const given: Record<string, string> = { token, "registry-url": registryUrl, ...job.inputs };
  const inputs = Object.entries(action.inputs).map(([name, it]) => [
    `INPUT_${name.toUpperCase()}`,
    given[name] ?? it.default,
  ]);
  const [summary, output, state] = [write("summary.md"), write("output"), write("state")];
  const environment: NodeJS.ProcessEnv = {
    PATH: process.env.PATH,
    SystemRoot: process.env.SystemRoot,
    HOME: folder,
    CI: "true",
    ...job.variables,
    ...Object.fromEntries(inputs),
    // Everything public is on the stand-in too.
    BINDWATCH_PUBLIC_GITHUB_URL: job.variables?.BINDWATCH_PUBLIC_GITHUB_URL ?? githubUrl,
    GITHUB_ACTIONS: "true",
    GITHUB_API_URL: `${githubUrl}/api/v3`,
    GITHUB_SERVER_URL: githubUrl,
    GITHUB_REPOSITORY: z.object({ full_name: z.string() }).parse(event.payload.repository).full_name,
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: write("event.json", JSON.stringify(event.payload)),
    GITHUB_SHA: commit.sha,
    GITHUB_RUN_ID: String(++runs),
    GITHUB_RUN_ATTEMPT: "1",
    GITHUB_WORKSPACE: workspace,
    GITHUB_STEP_SUMMARY: summary,
    GITHUB_OUTPUT: output,
    GITHUB_STATE: state,
    RUNNER_TEMP: folder,
  };

  async function runStep(script: string, env: NodeJS.ProcessEnv): Promise<{ status: number | null; log: string }> {
    const child = spawn(node, [join(actionPath, script)], { cwd: workspace, env });
    const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    return { status: child.exitCode, log: stdout + stderr };
  }

  const start = performance.now();
  const main = await runStep(action.runs.main, environment);
  const seconds = (performance.now() - start) / 1000;
  const saved = Object.fromEntries(pairsIn(state).map(([name, value]) => [`STATE_${name}`, value]));
  const post = await runStep(action.runs.post, { ...environment, ...saved });
  const outputs = new Map(pairsIn(output));
  return {
    status: post.status === 0 ? main.status : post.status,
    log: main.log,
    seconds,
    postLog: post.log,
    summary: readFileSync(summary, "utf8"),
    output: (name) => outputs.get(name),
  };
}
