import { expect, it } from "vitest";
import { cli, hijacked, project, sandbox } from "./sandbox.js";

const changed = () => sandbox(project).commit("one").write({ "app.d": hijacked });
const check = [cli, "check", "--stdlib", "embedded", "--format", "json"];

it("runs from the saved bytecode", () => {
  const spy = `const vm = require("node:vm");
    vm.Script = class extends vm.Script {
      constructor(...args) { super(...args); console.error(this.cachedDataRejected); }
    };`;
  const { run } = sandbox({ "spy.cjs": spy });
  expect(run(process.execPath, ["--require", "./spy.cjs", cli, "--version"]).stderr).toBe("false\n");
});

it("gives the same report when V8 rejects the bytecode", () => {
  const { run } = changed();
  const { stdout, status } = run(process.execPath, ["--no-opt", ...check]);
  expect([stdout, status]).toEqual([run(process.execPath, check).stdout, 1]);
});

it("moves to a larger stack when the code is too deep for Node's own", () => {
  const deep = `enum int deep = ${"(".repeat(200)}1${")".repeat(200)};\n`;
  const { run } = changed().write({ "app.d": hijacked + deep });
  const { stdout, stderr } = run(process.execPath, ["--stack-size=100", ...check]);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toMatchObject({ findings: [{ rule: "local-import" }], notAnalysed: [] });
});
