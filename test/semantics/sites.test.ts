import { expect, test } from "vitest";
import { createBinder } from "../../src/semantics/binder.js";
import { sourceFileFromText } from "../../src/syntax/create-source-file.js";
import { bindingsOf, environmentOf, sitesNamed } from "./support.js";

const overloads = "void log(int) {}\nvoid log(string) {}\n";

test("a call in a template has a target for each instance", async () => {
  const app = `${overloads}void show(T)(T value) { log(value); }\nvoid main() { show(1); show("a"); }`;
  expect(await bindingsOf("log", { app })).toEqual(["resolved app.log:1", "resolved app.log:2"]);
});

test("a call in a template with no instance is undecided", async () => {
  const app = `${overloads}void show(T)(T value) { log(value); }`;
  expect(await bindingsOf("log", { app })).toEqual(["undecided app.log:1 app.log:2"]);
});

test("a literal that is appended to an array of delegates takes their parameter types", async () => {
  const app = `${overloads}void delegate(string)[] hooks;\nvoid main() { hooks ~= (text) { log(text); }; }`;
  expect(await bindingsOf("log", { app })).toEqual(["resolved app.log:2"]);
});

test("a branch is unreached only if the template has instances and none compiles it", async () => {
  const show = `${overloads}void show(T)(T value) { static if (is(T == string)) log("a"); }\n`;
  const isUnreached = async (calls: string) =>
    (await sitesNamed("log", { app: `${show}void main() { ${calls} }` })).map((site) => site.unreached);
  expect(await isUnreached("show(1);")).toEqual([true]);
  expect(await isUnreached('show(1); show("a");')).toEqual([false]);
  expect(await isUnreached("")).toEqual([false]);
});

test("a mixin that cannot be evaluated leaves the names behind it undecided, and says why", async () => {
  const [site] = await sitesNamed("log", { app: `${overloads}void main() { mixin(import("code")); log(1); }` });
  expect(site.resolutions).toMatchObject([{ status: "undecided", open: true }]);
  expect(site.resolutions[0].doubt?.reason).toBe("a string mixin could not be evaluated: an imported file is not read");
});

test("a change to an array that another slice shares is not guessed", async () => {
  const run = "int run() { int[] a = [1]; int[] b = a; b[0] = 2; return a[0]; }";
  const app = `${overloads}${run}\nstatic if (run() == 2) int value; else string value;\nvoid main() { log(value); }`;
  expect(await bindingsOf("log", { app })).toEqual(["undecided app.log:1 app.log:2"]);
});

test.each([
  ["a template that is an alias of itself", "template f(int n = 0) { alias f = .f; }", "f(1)"],
  ["alias this in a circle", "struct A { B* b; ref B c(); alias c this; } struct B { A a; alias a this; }", "A().x"],
  ["a mixin that mixes itself in", "mixin template M(int n) { mixin M!(n + 1); } struct S { mixin M!0; }", "S().x"],
  ["a loop without end", "int spin() { for (;;) {} } enum n = spin(); int[n] table;", "table"],
])("%s ends", async (_, declarations, argument) => {
  const [site] = await sitesNamed("log", { app: `${overloads}${declarations}\nvoid main() { log(${argument}); }` });
  expect(site.resolutions.map(({ status }) => status)).toEqual(["undecided"]);
});

test("a named argument may skip parameters before a sequence", async () => {
  const app =
    "void log(Rest...)(int level = 0, Rest rest, int code = 0, int line = 0) {}\nvoid main() { log(line: 1); }";
  expect(await sitesNamed("log", { app })).toHaveLength(1);
});

test("every instance is sought, even for a name with one candidate", async () => {
  const app = `void log(T)(T value) {}
    void show(T)(T value) { log(value); }
    void numbers() { show(1); }
    void names() { show("a"); }`;
  const [site] = await sitesNamed("log", { app });
  expect(site.resolutions.map(({ instance }) => instance)).toEqual(["/show!int", "/show!string"]);
});

test("a cast that sets attributes keeps the signature, although they are not known", async () => {
  const traits = `module std.traits;
    template SetFunctionAttributes(T, size_t count) { mixin("alias SetFunctionAttributes = T; //", count); }`;
  const app = `${overloads}import std.traits;
    auto assumePure(T)(T f) { return cast(SetFunctionAttributes!(T, __traits(getFunctionAttributes, f).length)) f; }
    auto name() { debug {} return "a"; }
    void main() { log(assumePure(&name)()); }`;
  expect(await bindingsOf("log", { app, "std.traits": traits })).toEqual(["resolved app.log:2"]);
});

test("a library's default argument makes its call at each caller", async () => {
  const environment = environmentOf({});
  const clock = sourceFileFromText("clock.d", "module clock; int zone(); int time(int offset = zone());", "dependency");
  const app = sourceFileFromText("app.d", "import clock; int a = time(); int b = time(1);");
  const findModule = (name, importer) => (name === "clock" ? clock : environment.findModule(name, importer));
  const sites = await createBinder({ ...environment, sources: [app], findModule }).sites([{ file: app }]);
  const defaults = sites.filter(({ operation }) => operation === "default");
  expect(defaults.map(({ offset, resolutions }) => [offset, resolutions[0].targets[0].symbol])).toEqual([
    [22, "clock.zone"],
  ]);
});

test("a site knows whether it is only tried", async () => {
  const app = `${overloads}enum a = is(typeof(log(1))); enum b = __traits(compiles, { log(1); });
    void show(T)(T value) if (log(1)) { if (value is (log(1))) log(1); }`;
  const sites = await sitesNamed("log", { app });
  expect(sites.map(({ resolutions }) => resolutions[0].isProbe())).toEqual([true, true, true, false, false]);
});

test("an opAssign whose constraint is not known does not rule out the built-in assignment", async () => {
  const app = `import absent; struct Json { void opAssign(T)(T value) if (accepts!T) {} }
    void main() { Json json; json = Json(); }`;
  const [site] = await sitesNamed("opAssign", { app });
  expect(site.resolutions).toMatchObject([{ status: "undecided", open: true }]);
});
