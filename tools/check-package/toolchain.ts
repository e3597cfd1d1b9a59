import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { InputError } from "../../src/errors.js";

const isWindows = process.platform === "win32";

interface RunOptions {
  readonly status?: number;
  /** Found before the toolchain's programs. */
  readonly bin?: string;
}

function find(command: string, folders: readonly string[]): string | undefined {
  const names = isWindows ? [`${command}.exe`, `${command}.cmd`] : [command];
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
}

/** A user's machine: Node, npm, git and a shell, but no compiler of any kind. */
export class Toolchain {
  readonly node: string;
  readonly preCommit: string | undefined;
  private readonly env: NodeJS.ProcessEnv;
  private readonly path: string;

  /** Programs are looked for in the folders of `preferred`, then on `PATH`. */
  constructor(preferred: string, folder: string) {
    const folders = `${preferred}${delimiter}${process.env.PATH}`.split(delimiter).filter(Boolean);
    const required = (command: string): string => {
      const path = find(command, folders);
      if (path === undefined) throw new InputError(`${command} was not found`);
      return path;
    };
    this.node = required("node");
    this.preCommit = find("pre-commit", folders);
    mkdirSync(folder, { recursive: true });
    if (isWindows) this.path = ["node", "npm", "git", "cmd"].map((it) => dirname(required(it))).join(delimiter);
    else {
      for (const it of ["node", "npm", "git", "sh", "sed", "basename", "uname"])
        symlinkSync(required(it), join(folder, it));
      this.path = folder;
    }
    // The npm that runs this tool describes itself and this package in these.
    const own = /^(?:path|node|init_cwd|npm_(?!config_)\w+|npm_config_(?:\w*prefix|user_agent|loglevel|node_gyp))$/i;
    const inherited = Object.entries(process.env).filter(([name]) => !own.test(name));
    this.env = {
      ...Object.fromEntries(inherited),
      PRE_COMMIT_HOME: join(folder, "pre-commit"),
      npm_config_prefer_offline: "true",
    };
  }

  /** Gives its standard output, or its standard error if it wrote only that. */
  run(cwd: string, command: readonly string[], { status = 0, bin }: RunOptions = {}): string {
    const env = { ...this.env, PATH: bin === undefined ? this.path : `${bin}${delimiter}${this.path}` };
    // On Windows, npm and the commands that it installs are batch files.
    const [program = "", ...args] = isWindows
      ? [command.map((word) => (/\s/.test(word) ? `"${word}"` : word)).join(" ")]
      : command;
    const result = spawnSync(program, args, { cwd, env, encoding: "utf8", shell: isWindows });
    assert.equal(result.status, status, result.error ?? `${command.join(" ")}\n${result.stdout}${result.stderr}`);
    return (result.stdout || result.stderr).trim();
  }

  describe(): string {
    return `Node ${this.run(".", ["node", "--version"])}, npm ${this.run(".", ["npm", "--version"])}`;
  }
}
