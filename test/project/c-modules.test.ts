import { expect, test } from "vitest";
import { checkChange } from "../analysis/support.js";

/** `scale` goes to `units` unless the C module, which `main` imports, has one. */
function change(cFiles, imported = "native") {
  return `--- source/units.d
module units;
int scale(int x) { return 1; }
--- source/app.d
module app;
import units;
int main()
{
    import ${imported};
    return scale(1);
}
${cFiles}`;
}

const outcomes = ({ findings }) => findings.map(({ confidence, after }) => `${confidence} ${after?.symbol}`);
const arrival = "+int scale(int x);";
const recipe = (text = "") => `--- dub.sdl\nname "app"\n${text}\n`;

test.each([
  ["beside its importer", "--- source/native.c", "native"],
  ["on a package's import path, as a header", `${recipe()}--- source/sys/native.h`, "sys.native"],
  ["among a package's C sources", `${recipe('cSourcePaths "c"')}--- c/deep/native.c`, "native"],
  ["under the name that it declares", `${recipe('sourceFiles "c/n.i"')}--- c/n.i\n__module sys.native;`, "sys.native"],
])("a C file is found %s", async (_, files, name) => {
  const report = await checkChange(change(`${files}\nint other(void);\n${arrival}`, name));
  expect(outcomes(report)).toEqual([expect.stringMatching(/^certain (sys\.)?native\.scale$/)]);
  expect(report.notAnalysed).toEqual([]);
});

test.each([
  ["an include, which may have declared it before", `#include <math.h>\n${arrival}`],
  ["a condition", `#ifdef FAST\n${arrival}\n#endif`],
  ["a macro in the declaration", "#define API extern\n+API int scale(int x);"],
  ["a macro that takes its name", "int other(void);\n+#define scale(x) ((x) * 2)"],
  ["a macro that declares it", "#define DECLARE(n) int sc##n(int x);\n+DECLARE(ale);"],
  [
    "a condition within the declaration",
    "int other(void);\n+int scale(\n+#if WIDE\n+long\n+#else\n+int\n+#endif\n+x);",
  ],
])("with %s, the check is neither certain nor silent", async (_, text) => {
  const { findings, notAnalysed } = await checkChange(change(`--- source/native.c\n${text}`));
  expect(findings.filter(({ confidence }) => confidence === "certain")).toEqual([]);
  expect(findings.length + notAnalysed.length).toBeGreaterThan(0);
});

test("a change to a header is listed if an imported module includes it", async () => {
  const report = await checkChange(
    change(`--- source/native.c
#include "outer.h"
--- include/outer.h
#include <lib/inner.h>
--- include/lib/inner.h
int other(void);
${arrival}
--- vendor/unused.h
int other(void);
${arrival}`),
  );
  const reason = "the imported source/native.c may include it, which needs the C preprocessor";
  expect(report.notAnalysed).toEqual([{ path: "include/lib/inner.h", reason }]);
});

test("C that no D imports is passed over", async () => {
  const report = await checkChange(
    change(`--- source/object.h\n@@@\n${arrival}\n--- source/units.c\n${arrival}`, "object"),
  );
  expect(report).toMatchObject({ findings: [], notAnalysed: [] });
});
