import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { parse } from "yaml";
import type { Commit } from "../../tools/stand-in/commits.js";
import type { WebhookEvent } from "../../tools/stand-in/events.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

const action = parse(readFileSync("action.yml", "utf8"));
let runs = 0;

interface Job {
  githubUrl: string;
  registryUrl: string;
  token: string;
  event: WebhookEvent;
  /** `GITHUB_SHA`. */
  commit: Commit;
  /** Whether `actions/checkout` has run. */
  checkedOut: boolean;
  /** Where the runner has put the Action. Default: this checkout, which is built already. */
  actionPath?: string;
  /** Added to the runner's. */
  variables?: Record<string, string | undefined>;
}

/** Runs the steps of action.yml as a runner runs those of a composite action. */
export async function runSteps(job: Job) {
  const { githubUrl, registryUrl, token, event, commit, checkedOut, actionPath = resolve(".") } = job;
  const folder = temporaryFolder();
  const write = (path: string, content: string | Buffer = "") => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
    return join(folder, path);
  };
  if (checkedOut) for (const [path, { content }] of commit.files) write(`workspace/${path}`, content);
  const environment = {
    PATH: process.env.PATH,
    HOME: folder,
    CI: "true",
    GITHUB_ACTIONS: "true",
    GITHUB_ACTION_PATH: actionPath,
    GITHUB_API_URL: `${githubUrl}/api/v3`,
    GITHUB_SERVER_URL: githubUrl,
    GITHUB_REPOSITORY: event.payload.repository.full_name,
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: write("event.json", JSON.stringify(event.payload)),
    GITHUB_SHA: commit.sha,
    GITHUB_RUN_ID: String(++runs),
    GITHUB_RUN_ATTEMPT: "1",
    GITHUB_WORKSPACE: join(folder, "workspace"),
    GITHUB_STEP_SUMMARY: write("summary.md"),
    RUNNER_OS: "Linux",
    RUNNER_TEMP: folder,
    ...job.variables,
  };

  const context = new Map([
    ["github.token", token],
    ["github.action_path", environment.GITHUB_ACTION_PATH],
  ]);
  const evaluate = (template: string) =>
    template.replace(/\$\{\{ (\S+) \}\}/g, (_, name) => context.get(name) ?? raise(`${name} is not defined`));
  for (const [name, input] of Object.entries(action.inputs)) context.set(`inputs.${name}`, evaluate(input.default));
  context.set("inputs.registry-url", registryUrl);

  let [status, log] = [0, ""];
  for (const step of action.runs.steps) {
    const own = Object.entries(step.env ?? {}).map(([name, value]) => [name, evaluate(value)]);
    const env = { ...environment, ...Object.fromEntries(own), GITHUB_OUTPUT: write("output") };
    const script = ["--noprofile", "--norc", "-eo", "pipefail", write("step.sh", evaluate(step.run))];
    const child = spawn(step.shell, script, { cwd: evaluate(step["working-directory"]), env });
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    [status, log] = [code, log + stdout + stderr];
    for (const [, name, value] of readFileSync(env.GITHUB_OUTPUT, "utf8").matchAll(/^(\w+)=(.*)$/gm)) {
      context.set(`steps.${step.id}.outputs.${name}`, value);
    }
    if (status !== 0) break;
  }
  const summary = readFileSync(environment.GITHUB_STEP_SUMMARY, "utf8");
  return { status, log, summary, output: (name: string) => evaluate(action.outputs[name].value) };
}

function raise(message: string): never {
  throw new Error(message);
}
