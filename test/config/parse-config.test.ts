import { describe, expect, it } from "vitest";
import { defaultConfig } from "../../src/config/config.js";
import { parseConfig } from "../../src/config/parse-config.js";
import { InputError } from "../../src/errors.js";

const parse = (text) => parseConfig(Buffer.from(text), "c.yml");

describe("a valid file", () => {
  it.each(["", "\n", "# nothing yet\n", "---\n", "{}", "rules:\nignore:\n  # - vendor/**\n"])(
    "gives the defaults for %j",
    (text) => expect(parse(text)).toEqual(defaultConfig),
  );

  it("reads every key", () => {
    const text = `fail-on: warning
rules: { uncovered: off, better-overload: error }
ignore: ["**/gen_*.d"]
import-paths: [source, a..b]
versions: [UseSSL]
platforms: [linux, linux]
unittest: false
configurations: [library]
stdlib-release: 2.100.0`;
    expect(parse(text)).toEqual({
      failOn: "warning",
      rules: { uncovered: "off", "better-overload": "error" },
      ignore: ["**/gen_*.d"],
      importPaths: ["source", "a..b"],
      versions: ["UseSSL"],
      platforms: ["linux"],
      unittest: false,
      configurations: ["library"],
      stdlibRelease: "2.100.0",
    });
  });

  const text = "# é\r\nignore: [größe/**]\r\n";
  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE with no mark", Buffer.from(text, "utf16le").swap16()],
    ["CR line ends", Buffer.from(text.replaceAll("\n", ""))],
  ])("reads %s", (_, bytes) => expect(parseConfig(bytes).ignore).toEqual(["größe/**"]));

  it("keeps off a word under YAML 1.1", () => {
    expect(parse("%YAML 1.1\n---\nrules: {uncovered: off}").rules).toEqual({ uncovered: "off" });
  });
});

describe("a fault", () => {
  it.each([
    ["\nfailOn: error", 'c.yml:2: unknown key "failOn"; did you mean "fail-on"?'],
    ["imports: [a]", 'c.yml:1: unknown key "imports"; did you mean "import-paths"?'],
    ["exclude: [a]", 'did you mean "ignore"?'],
    ["fail-on:never", "put a space after the colon"],
    ["configurations: [2024]", 'not "2024"; put it in quotes'],
    ["__proto__: {a: 1}", 'c.yml:1: unknown key "__proto__"'],
    [
      "rules:\n  uncovered: off\n  local_imports: off",
      'c.yml:3: unknown rule "local_imports"; did you mean "local-import"?',
    ],
    ["rules:\n  __proto__: off", 'c.yml:2: unknown rule "__proto__"'],
    ["rules:\nuncovered: off", 'c.yml:2: "uncovered" is a rule; indent it under "rules:"'],
    [
      "fail-on: warn",
      'c.yml:1: "fail-on" must be error, warning, notice or never, not "warn"; did you mean "warning"?',
    ],
    ["rules:\n  uncovered: false", 'not "false"; did you mean "off"?'],
    ['unittest: "true"', "remove its quotes"],
    [
      "platforms:\n  - linux\n  - osx",
      'c.yml:3: each of "platforms" must be linux, windows or macos, not "osx"; did you mean "macos"?',
    ],
    ["platforms: []", '"platforms" must be a list of at least one name'],
    ["ignore: vendor", 'c.yml:1: "ignore" must be a list, such as [vendor/**], not "vendor"'],
    ["stdlib-release: 2.100", 'all three numbers, such as 2.111.0, not "2.100"'],
    ["import-paths: [a/../..]", "must be a folder inside the repository"],
    ["import-paths: [/usr]", "must be a folder inside the repository"],
    ["ignore:\n  - *.d", "c.yml:2: YAML gives a leading * or !"],
    ["ignore:\n  - **/a.d", "c.yml:2: YAML gives a leading * or !"],
    ["ignore:\n  - !a.d", "c.yml:2: YAML gives a leading * or !"],
    ["fail-on: error\nfail-on: never", "c.yml:2: this key is already set above"],
    ["rules:\n\tuncovered: off", "c.yml:2: not valid YAML: Tabs"],
    ["fail-on: error\n---\nfail-on: never", "c.yml:2: a second YAML document"],
    ['ignore: ["!keep/**"]', "without a backslash or a leading !"],
    ["ignore: [vendor\\gen]", "without a backslash or a leading !"],
    ["rules:\n\u00a0\u00a0uncovered: off", "c.yml:2: this line has a no-break"],
    ["\nfail-on:\u00a0never\nrules:", "c.yml:2: this line has a no-break"],
    ["ignore: [“a/**”]", "c.yml:1: this line has curly quotes"],
    ["- a", "c.yml:1: the file must be a mapping"],
    ["[a]: b", "c.yml:1: a key must be a name"],
    ["versions: 1\nfail-on: x", "c.yml:1:"],
    ["ignore: &a [*a]", 'each of "ignore" must be a glob'],
  ])("in %j is named", (text, message) => {
    expect(() => parse(text)).toThrow(InputError);
    expect(() => parse(text)).toThrow(message);
  });

  it("is a code page's byte in a value, but not in a comment", () => {
    const latin1 = (text) => parseConfig(Buffer.from(text, "latin1"), "c.yml");
    expect(latin1("# größe\nfail-on: never").failOn).toBe("never");
    expect(() => latin1('# größe\nignore: ["größe"]')).toThrow("c.yml:2: this line is not valid UTF-8");
  });

  it("bounds aliases, nesting and size", () => {
    const levels = Array.from({ length: 30 }, (_, n) => `k${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`);
    expect(() => parse(["k0: &a0 [x]", ...levels].join("\n"))).toThrow("expand too far");
    expect(() => parse("[".repeat(60_000))).toThrow(InputError);
    expect(() => parse(`ignore: ${"[".repeat(30_000)}${"]".repeat(30_000)}`)).toThrow(InputError);
    expect(() => parse("#".repeat(70_000))).toThrow("larger than 64 KiB");
  });
});
