import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { caseFiles, readCases } from "../../tools/cases/parse.js";
import { faultsOf } from "../../tools/cases/score.js";
import { checkFiles } from "../analysis/support.js";

for (const path of caseFiles(fileURLToPath(new URL(".", import.meta.url)))) {
  describe(basename(path), () => {
    for (const example of readCases(path)) {
      const { base, head, versions } = example;

      test(example.name, async () => {
        for (const exhaustive of [false, true]) {
          const { findings } = await checkFiles(base.files, head.files, { versions, exhaustive, fixes: !exhaustive });
          const faults = faultsOf(example, findings);
          // The embedded index may leave such a case undecided, but must not get it wrong.
          const allowed = example.words.has("phobos") ? /^missed|^noise|only possible/ : /^$/;
          expect(faults.filter((fault) => !allowed.test(fault))).toEqual([]);

          for (const { cause } of findings) {
            const text = example[cause.side].files.get(cause.path);
            expect(text?.split("\n")[cause.line - 1]).toBe(cause.source);
          }
        }

        // A trailing comment makes every file count as changed, so that its declarations and sites are paired.
        for (const { files } of [base, head]) {
          const touched = new Map([...files].map(([name, text]) => [name, `${text}// touched\n`]));
          expect((await checkFiles(files, touched, { versions, exhaustive: true })).findings).toEqual([]);
        }
      });
    }
  });
}
