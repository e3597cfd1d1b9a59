import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseConfig } from "../../src/config/parse-config.js";
import { packagePath } from "../../src/package-root.js";
import { cli, sandbox } from "./sandbox.js";

const page = (name) => readFileSync(packagePath("docs", name), "utf8");

it.each(["check", "upgrade", "history", "explain", "bindings"])("docs/cli.md has every option of %s", (command) => {
  const options = sandbox()
    .run(cli, [command, "--help"])
    .stdout.match(/(?<=^ {2}(-\w, )?)--(?!help)[\w-]+/gm);
  const text = page("cli.md");
  expect(options.filter((option) => !text.includes(option))).toEqual([]);
});

it("the example of docs/configuration.md is valid", () => {
  const [, example] = /```yaml\n(.*?)```/s.exec(page("configuration.md"));
  expect(parseConfig(Buffer.from(example))).toMatchObject({ failOn: "warning", rules: { "shadowed-name": "off" } });
});
