import { expect, it } from "vitest";
import { project, sandbox } from "./sandbox.js";

it("lists a call and its target", () => {
  const target = { symbol: "screen.put", path: "screen.d", line: 2 };
  const box = sandbox(project);
  expect(box.json("bindings").sites).toEqual([
    { path: "app.d", line: 5, column: 5, name: "put", status: "resolved", targets: [target] },
  ]);
  expect(box.bindwatch("bindings").stdout).toBe("app.d:5:5: put -> screen.put (screen.d:2)\n\n1 call, 0 undecided.\n");
});

it("leaves a call undecided when a module is missing, and names the module", () => {
  const { sites, notAnalysed } = sandbox({ "app.d": project["app.d"] }).json("bindings");
  expect(sites).toMatchObject([{ status: "undecided", targets: [], open: true }]);
  expect(notAnalysed).toEqual([{ path: "app.d", reason: expect.stringContaining("screen") }]);
});

it.each([
  ["bindings", []],
  ["bindings --platform windows", [2]],
  ["bindings --d-version Extra", [3]],
  ["bindings --configuration extra", [3]],
  ["bindings --unittest", [4]],
])("%s sees the lines %j", (line, lines) => {
  const box = sandbox({
    "dub.sdl": 'name "p"\nconfiguration "plain" {\n}\nconfiguration "extra" {\nversions "Extra"\n}\n',
    "source/p.d":
      "int f();\nversion (Windows) int a() { return f(); }\nversion (Extra) int b() { return f(); }\nunittest { f(); }\n",
  });
  expect(box.json(line).sites.map((site) => site.line)).toEqual(lines);
});
