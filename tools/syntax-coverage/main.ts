import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { createSourceFile } from "../../src/syntax/create-source-file.js";
import { isSameWhenLazy } from "./laziness.js";
import { measureCoverage } from "./measure.js";
import { sourcePaths } from "./source-paths.js";

const maxLostShare = 0.0001;

const roots = process.argv.slice(2);
if (roots.length === 0) {
  console.error(
    "Usage: npm run syntax-coverage -- PATH...\nLists the D source that fails to parse, or that the lowering drops.",
  );
  process.exitCode = 2;
}

for (const root of roots) {
  const total = { files: 0, lines: 0, lost: 0, dropped: 0 };
  for (const path of sourcePaths(root)) {
    const file = createSourceFile(path, () => readFileSync(path));
    const { lines, lostLines, dropped } = measureCoverage(file);
    for (const { start, end, reason } of [
      ...file.problems(),
      ...dropped.map((token) => ({ ...token, reason: "dropped" })),
    ]) {
      const excerpt = file
        .text()
        ?.slice(start, Math.min(end, start + 120))
        .replace(/\s+/g, " ");
      console.log(`${path}:${file.position(start).line}: ${reason}: ${excerpt}`);
    }
    if (lostLines === 0 && !isSameWhenLazy(file)) {
      console.log(`${path}: its syntax depends on how much is lowered at once`);
      process.exitCode = 1;
    }
    total.files++;
    total.lines += lines;
    total.lost += lostLines;
    total.dropped += dropped.length;
    await setImmediate();
  }
  console.log(
    `${root}: ${total.files} files, ${total.lines} lines, ${total.lost} lost, ${total.dropped} identifiers dropped`,
  );
  if (total.lost > total.lines * maxLostShare) process.exitCode = 1;
}
