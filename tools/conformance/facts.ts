import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../src/package-root.js";
import { errorsOf, judge } from "./compiler/judge.js";
import { withFolder } from "./scratch.js";

const tests = packagePath("test/semantics");
const needsCurrentD = /^current-|-\d{4}\.d$/;

/**
 * The unit tests hold the binder to the `static assert`s and marks of these modules. This holds the modules to the
 * compiler. A module's first line may give it flags.
 */
export async function proveFacts(): Promise<string[]> {
  const names = ["facts", "current-facts", "marked"]
    .flatMap((folder) => readdirSync(join(tests, folder)).map((name) => `${folder}/${name}`))
    .filter((name) => name.endsWith(".d") && (judge().name === "LDC" || !needsCurrentD.test(name)));
  const cLibrary = readFileSync(join(tests, "current-facts/library.c"), "utf8");
  const faults: string[] = [];
  let accepted = 0;
  for (const name of names) {
    const text = readFileSync(join(tests, name), "utf8");
    const flags = /^\/\/ (-.*)/.exec(text)?.[1]?.split(" ") ?? [];
    // Under another name, since its own, such as `mixed-in.d`, may be no module's.
    const errors = await withFolder(
      new Map([
        ["app.d", text],
        ["library.c", cLibrary],
      ]),
      (root) => errorsOf({ root, sources: ["app.d"], flags }),
    );
    if (errors.length === 0) accepted++;
    faults.push(...errors.map((error) => `${name}:${error.line}: ${error.message}`));
  }
  console.log(`${accepted} of ${names.length} modules of facts are accepted by ${judge().name}`);
  return faults;
}
