import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/package-root.js";

export const cli = packagePath("dist", "cli.js");

/** A program whose call of `put` a local import can take. */
export const app = (localImport = "") => `import screen;\n\nvoid main()\n{\n${localImport}    put("hello");\n}\n`;
export const hijacked = app("    import disk;\n    sync();\n");
export const project = {
  "app.d": app(),
  "screen.d": "module screen;\nvoid put(string text) {}\n",
  "disk.d": "module disk;\nvoid put(string path) {}\nvoid sync() {}\n",
};

/** A scratch folder for one test, in which to run git and the built command. */
export function sandbox(files = {}) {
  const scratch = mkdtempSync(join(tmpdir(), "bindwatch-cli-"));
  onTestFinished(() => rmSync(scratch, { recursive: true, force: true }));
  const root = join(scratch, "work");
  mkdirSync(root);
  const env = {
    PATH: process.env.PATH,
    HOME: scratch,
    BINDWATCH_CACHE_DIR: join(scratch, "cache"),
    GIT_CONFIG_NOSYSTEM: "1",
  };
  const run = (command, args, options = {}) =>
    spawnSync(command, args, { cwd: root, env, encoding: "utf8", maxBuffer: 1e8, ...options });
  const box = {
    root,
    env,
    run,
    write(more, folder = "") {
      for (const [path, content] of Object.entries(more)) {
        mkdirSync(dirname(join(root, folder, path)), { recursive: true });
        writeFileSync(join(root, folder, path), content);
      }
      return box;
    },
    git: (...args) => run("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args]),
    commit(subject, more = {}) {
      box.write(more).git("init", "--initial-branch=main");
      box.git("add", "--all");
      box.git("commit", "--allow-empty", "--message", subject);
      return box;
    },
    /** With the embedded library, so that results do not depend on an installed compiler. */
    bindwatch(line, options) {
      const [command, ...args] = line.split(" ");
      return run(process.execPath, [cli, command, "--stdlib", "embedded", ...args], options);
    },
    json: (line, options) => JSON.parse(box.bindwatch(`${line} --format json`, options).stdout),
  };
  return box.write(files);
}
