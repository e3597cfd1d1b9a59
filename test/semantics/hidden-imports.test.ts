import { expect, test } from "vitest";
import { bindingsOf, sitesNamed } from "./support.js";

test.each([
  ["", "antenna"],
  ["private void send(int channel) {}", "mail"],
  ["import mail : send;", "mail"],
])("a module with %j beside a public import sends its importer to %s", async (declaration, home) => {
  const modules = {
    app: 'module app; import mail; void alarm() { import radio; send("smoke"); }',
    mail: "module mail; void send(string message) {}",
    antenna: "module antenna; void send(string frame) {}",
    radio: `module radio; public import antenna; ${declaration}`,
  };
  expect(await bindingsOf("send", modules)).toEqual([`resolved ${home}.send:1`]);
});

const antenna = "module antenna; void send(string frame) {}";

test("a nested function hides a later selective import in its block", async () => {
  const app = 'module app; void alarm() { void send(string text) {} import antenna : send; send("smoke"); }';
  expect(await bindingsOf("send", { app, antenna })).toEqual(["resolved app.alarm.send:1"]);
});

test.each([
  ["public import", "resolved antenna.send:1"],
  ["import", "failed"],
])("a struct with a %s offers its names: %s", async (keywords, binding) => {
  const app = `module app; struct Radio { ${keywords} antenna; } void alarm() { Radio.send("smoke"); }`;
  expect(await bindingsOf("send", { app, antenna })).toEqual([binding]);
});

test("a hidden overload set lists its best match first", async () => {
  const [site] = await sitesNamed("send", {
    app: 'module app; import mail; void alarm() { import antenna; send("smoke"); }',
    mail: "module mail; void send(const(char)[] copy) {}\nvoid send(string message) {}",
    antenna,
  });
  const candidates = site.resolutions[0].search().flatMap((step) => step.candidates);
  const hidden = candidates.filter(({ verdict }) => verdict === "hidden");
  expect(hidden.map(({ target }) => target.file.position(target.offset).line)).toEqual([2, 1]);
});
