import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { app, cli, hijacked, project, sandbox } from "./sandbox.js";

const targets = ({ findings }) => findings.map(({ before, after }) => `${before.symbol} -> ${after.symbol}`);
const hijack = ["screen.put -> disk.put"];

it("compares two folders, without colour in a pipe", () => {
  const box = sandbox()
    .write(project, "old")
    .write({ ...project, "app.d": hijacked }, "new");
  const { status, stdout } = box.bindwatch("check --base-dir old --head-dir new");
  expect(stdout).toContain("error[local-import]: `put` now calls `disk.put` instead of `screen.put`\n  --> app.d:7:5");
  expect(stdout).not.toContain("\u001b");
  expect(status).toBe(1);
});

it("compares the working tree with its merge base, from any folder of the repository", () => {
  const box = sandbox({ ...project, "docs/a.md": "" }).commit("one");
  box.git("checkout", "-b", "topic");
  box.commit("two", { "app.d": hijacked }).git("checkout", "main");
  box.commit("the same on main", { "app.d": hijacked }).git("checkout", "topic");
  expect(targets(box.json("check", { cwd: join(box.root, "docs") }))).toEqual(hijack);
  expect(targets(box.json("check --base main --head topic"))).toEqual([]);
  expect(targets(box.json("check --base main --head topic --merge-base"))).toEqual(hijack);
});

it("takes fail-on from the flag before the tree's configuration", () => {
  const box = sandbox(project).commit("one");
  box.write({ "app.d": hijacked, ".github/bindwatch.yml": "rules: {local-import: warning}\nfail-on: warning" });
  expect(box.bindwatch("check")).toMatchObject({ status: 1, stdout: expect.stringMatching(/^warning\[/) });
  expect(box.bindwatch("check --fail-on error").status).toBe(0);
});

it("shows the calls that a newer standard library takes", () => {
  const library = { "object.d": "module object;\n", "std/a.d": "module std.a;\nvoid f(long) {}\n" };
  const box = sandbox({ "p/app.d": "import std.a;\nvoid main() { f(1); }\n" }).write(library, "old");
  box.write({ ...library, "std/a.d": `${library["std/a.d"]}void f(int) {}\n` }, "new");
  const { findings } = box.json("check --base-dir p --head-dir p --base-stdlib old --head-stdlib new");
  expect(findings).toMatchObject([{ rule: "better-overload", after: { path: "<std>/std/a.d", line: 3 } }]);
});

it("as a hook, judges what is committed and not what is on disk", () => {
  const box = sandbox({ ...project, "a.txt": "" }).commit("one");
  box.write({ ".git/hooks/pre-commit": `#!/bin/sh\nexec "${cli}" check --staged --stdlib embedded\n` });
  chmodSync(join(box.root, ".git/hooks/pre-commit"), 0o755);
  box.write({ "app.d": hijacked, "a.txt": "new" });
  expect(box.git("commit", "-m", "only text", "a.txt").status).toBe(0);
  expect(box.git("commit", "-am", "all")).toMatchObject({ status: 1, stderr: expect.stringContaining("local-import") });
  box.git("add", "app.d");
  box.write({ "app.d": app() });
  expect(box.git("commit", "-m", "staged").status).toBe(1);
});

it("fixes the working tree in the file's own encoding", () => {
  const encode = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const box = sandbox(project)
    .commit("one")
    .write({ "app.d": encode(hijacked) });
  expect(box.bindwatch("check --fix")).toMatchObject({ status: 0, stdout: expect.stringContaining("Fixed app.d:5") });
  expect(readFileSync(join(box.root, "app.d"))).toEqual(
    encode(hijacked.replace("import disk;", "import disk : sync;")),
  );
});

it("gives GitHub the paths of a subfolder from the top of the repository", () => {
  const box = sandbox().write(project, "libs/my app").commit("one").write({ "app.d": hijacked }, "libs/my app");
  const output = (format) =>
    box.bindwatch(`check . --base HEAD --format ${format}`, { cwd: join(box.root, "libs/my app") }).stdout;
  expect(output("github")).toMatch(/^::error file=libs\/my app\/app.d,line=7,.*cause: libs\/my app\/app.d:5/);
  const uris = [...output("sarif").matchAll(/"uri": "(.*?)"/g)].map(([, uri]) => uri);
  expect(uris).toEqual(["app.d", "app.d", "disk.d", "app.d"].map((name) => `libs/my%20app/${name}`));
  expect(JSON.parse(output("json")).findings[0].site.path).toBe("app.d");
});

it("does not run a git that lies in the analysed folder", () => {
  const box = sandbox({ ...project, git: "#!/bin/sh\nexit 7\n" })
    .commit("one")
    .write({ "app.d": hijacked });
  chmodSync(join(box.root, "git"), 0o755);
  expect(targets(box.json("check --base HEAD", { env: { ...box.env, PATH: `.:${box.env.PATH}` } }))).toEqual(hijack);
});
