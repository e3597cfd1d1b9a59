import { readdirSync } from "node:fs";
import { packagePath } from "../../src/package-root.js";
import { showPlace } from "../cases/case.js";
import { errorsOf } from "./compiler/gdc.js";

/** The unit tests hold the binder to the `static assert`s of these modules. This holds the modules to the compiler. */
export async function proveFacts(): Promise<string[]> {
  const root = packagePath("test/semantics/facts");
  const names = readdirSync(root).filter((name) => name.endsWith(".d"));
  const faults: string[] = [];
  let accepted = 0;
  for (const name of names) {
    const errors = await errorsOf({ root, sources: [name], flags: [] });
    if (errors.length === 0) accepted++;
    faults.push(...errors.map((error) => `${showPlace(error)}: ${error.message}`));
  }
  console.log(`${accepted} of ${names.length} modules of facts are accepted by the compiler`);
  return faults;
}
