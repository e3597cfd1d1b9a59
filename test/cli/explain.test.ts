import { join } from "node:path";
import { expect, it } from "vitest";
import { hijacked, project, sandbox } from "./sandbox.js";

const overloads = `void f(long) {}
void f(bool) {}
void g(T)(T t) { f(t); }
void main() {
    g(1L); g(true);
    version (Windows) f(2);
}
`;
const explainOverloads = (position) => sandbox({ "a.d": overloads }).json(`explain a.d:${position}`);

it("shows the scopes that were searched, and what the answer hides", () => {
  const { stdout, status } = sandbox({ ...project, "app.d": hijacked }).bindwatch("explain app.d:7");
  expect(stdout.match(/^\S.*|^ +\d\. .*|^ {5}\w+ .*/gm)).toEqual([
    "`put` calls `disk.put` at disk.d:2",
    "searched, in order:",
    "  1. declarations in function app.main: nothing",
    "  2. declarations in module app: nothing",
    "  3. imports in function app.main:",
    "     chosen    void put(string path)",
    "not reached:",
    "  4. imports in module app:",
    "     hidden    void put(string text)",
    "Configuration: linux.",
  ]);
  expect(status).toBe(0);
});

it("explains each instance of a template", () => {
  const [{ resolutions }] = explainOverloads(3).sites;
  expect(resolutions.map(({ instance, targets }) => [instance, targets[0].line])).toEqual([
    ["g!long", 1],
    ["g!bool", 2],
  ]);
});

it("explains every call of a line, or the one at a column", () => {
  expect(explainOverloads(5).sites.map(({ column }) => column)).toEqual([5, 12]);
  expect(explainOverloads("5:12").sites.map(({ column }) => column)).toEqual([12]);
});

it("takes the first configuration that compiles the line", () => {
  expect(explainOverloads(6).configuration).toBe("windows");
});

it("finds the project from a folder inside it, and takes a path as a report spells it", () => {
  const box = sandbox().write(project, "source").write({ "dub.sdl": 'name "p"' });
  for (const file of ["app.d", "source/app.d"]) {
    const { sites } = box.json(`explain ${file}:5`, { cwd: join(box.root, "source") });
    expect(sites).toMatchObject([{ path: "source/app.d", resolutions: [{ targets: [{ symbol: "screen.put" }] }] }]);
  }
});

it.each([
  ["app.d:99", "app.d has no line 99"],
  ["app.d:2", "app.d:2 has no call or other use of a name"],
  ["app.d:5:1", "app.d:5 has no name at column 1; it has put at column 5"],
  ["nope.d:1", "nope.d does not exist"],
])("refuses %s", (position, message) => {
  const result = sandbox(project).bindwatch(`explain ${position}`);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
