import { realpathSync } from "node:fs";
import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { isFile, namesIn, textOf } from "./disk.js";
import { holdsRuntime, type Layout, layoutOf } from "./layout.js";
import type { Compiler } from "./standard-library.js";

/** In the order in which dub tries them. */
const commands = ["dmd", "gdc", "ldc2"];

/** A relative entry of `PATH` would lead into the analysed code, so it is passed over. */
function findExecutable(command: string, path: string): string | undefined {
  const folders = isAbsolute(command) ? [""] : path.split(delimiter).filter((folder) => isAbsolute(folder));
  const found = folders.flatMap((folder) => [command, `${command}.exe`].map((name) => join(folder, name))).find(isFile);
  return found && realpathSync(found);
}

/** The `-I` switches of a configuration file, in which a placeholder stands for a folder. */
function importSwitches(file: string, bin: string): string[] {
  const text = textOf(file)
    .replace(/^\s*(?:\/\/|;|#).*$/gm, "")
    .replaceAll("%%ldcbinarypath%%", () => bin)
    .replace(/%@P%|%%ldcconfigpath%%/g, () => dirname(file));
  const paths = [...text.matchAll(/"-I=?([^"]+)"|(?<=[\s=])-I=?(\S+)/g)].map((match) => match[1] ?? match[2] ?? "");
  return [...new Set(paths.map((path) => resolve(path)))];
}

/** For each configuration that the compiler may read, in its order, those of its import paths that hold the library. */
function configuredPaths(bin: string, files: readonly string[]): string[][] {
  return files.map((file) => {
    const path = resolve(bin, file);
    // Recent releases of LDC have a folder of files in place of one.
    const parts = isFile(path) ? [path] : namesIn(path).map((name) => join(path, name));
    const folders = parts.flatMap((part) => importSwitches(part, bin));
    return folders.filter((folder) => holdsRuntime([folder]) || isFile(join(folder, "std", "stdio.d")));
  });
}

/** `PREFIX/lib/gcc/TARGET/RELEASE/include/d`, of the release in the executable's name, else the newest. */
function gdcPaths(executable: string): string[][] {
  const wanted = /gdc-(\d+)/.exec(basename(executable))?.[1];
  const below = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));
  return ["lib/gcc", "lib64/gcc"]
    .flatMap((place) => below(join(dirname(executable), "..", place)).flatMap(below))
    .map((folder) => ({ folder, release: Number.parseInt(basename(folder), 10) }))
    .filter(({ release }) => (wanted === undefined ? release > 0 : release === Number(wanted)))
    .sort((a, b) => b.release - a.release)
    .map(({ folder }) => [join(folder, "include", "d")]);
}

function compilerNamed(command: string): Compiler {
  if (/gdc|gdmd/.test(command)) return "gdc";
  return /ldc|ldmd/.test(command) ? "ldc" : "dmd";
}

function candidatePaths(compiler: Compiler, executable: string): string[][] {
  const bin = dirname(executable);
  if (compiler === "gdc") return gdcPaths(executable);
  if (compiler === "dmd") return configuredPaths(bin, ["dmd.conf", "sc.ini", "../etc/dmd.conf", "/etc/dmd.conf"]);
  return configuredPaths(bin, ["ldc2.conf", "../etc/ldc2.conf", "../etc/ldc/ldc2.conf", "/etc/ldc2.conf"]);
}

/** The library of the compiler that `DC` names, else of the first on `PATH` that has one. No compiler is run. */
export function findInstalledLibrary(env: NodeJS.ProcessEnv = process.env): Layout | undefined {
  for (const command of env.DC ? [env.DC, ...commands] : commands) {
    const executable = findExecutable(command, env.PATH ?? "");
    if (!executable) continue;
    const importPaths = candidatePaths(compilerNamed(basename(command)), executable).find(holdsRuntime);
    if (importPaths) return layoutOf(importPaths);
  }
  return undefined;
}
