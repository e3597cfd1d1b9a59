import { createBinder } from "../../src/semantics/binder.js";
import type { Environment } from "../../src/semantics/environment.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import { sourceFileFromText } from "../../src/syntax/create-source-file.js";

const stdlib = loadStandardLibrary("embedded");

/** Modules by name, on top of the embedded index. */
export function environmentOf(modules: Record<string, string>, languageVersion = 2100): Environment {
  const files = new Map(
    Object.entries(modules).map(([name, text]) => [name, sourceFileFromText(`${name.replaceAll(".", "/")}.d`, text)]),
  );
  return {
    sources: [...files.values()],
    versions: new Set(["linux", "Posix", "X86_64", "D_LP64", "GNU", "CRuntime_Glibc"]),
    debugIdentifiers: new Set(),
    languageVersion,
    findModule: (name) => files.get(name) ?? stdlib.findModule(name),
  };
}

/** The sites of one name in the first module. */
export function sitesNamed(name: string, modules: Record<string, string>) {
  const environment = environmentOf(modules);
  return createBinder(environment).sites([{ file: environment.sources[0], names: new Set([name]) }]);
}

/** Each resolution of a name as `status symbol:line`. */
export async function bindingsOf(name: string, modules: Record<string, string>): Promise<string[]> {
  const resolutions = (await sitesNamed(name, modules)).flatMap((site) => site.resolutions);
  return resolutions.map(({ status, targets }) =>
    [status, ...targets.map(({ symbol, file, offset }) => `${symbol}:${file.position(offset).line}`)].join(" "),
  );
}
