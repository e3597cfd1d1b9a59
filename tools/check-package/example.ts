import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "../../src/findings/report.js";

/** The README's hijack. */
export const example = (localImport: string): string =>
  `import std.stdio;\n\nvoid main()\n{\n${localImport}    write("notes.txt", "saved");\n}\n`;

export const hijackingImport = "    import std.file;\n";

export function writeExample(folder: string): void {
  for (const [side, text] of Object.entries({ base: example(""), head: example(hijackingImport) })) {
    mkdirSync(join(folder, side), { recursive: true });
    writeFileSync(join(folder, side, "app.d"), text);
  }
}

export function assertFindsHijack(json: string): void {
  const { findings }: Report = JSON.parse(json);
  assert.deepEqual(
    findings.map(({ rule, confidence, before, after }) => [rule, confidence, before.symbol, after?.symbol]),
    [["local-import", "certain", "std.stdio.write", "std.file.write"]],
  );
}
