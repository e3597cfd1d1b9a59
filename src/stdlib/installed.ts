import { realpathSync } from "node:fs";
import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { isFile, namesIn, textOf } from "./disk.js";
import { holdsRuntime, type Layout, layoutOf } from "./layout.js";
import type { Compiler } from "./standard-library.js";

/** In the order in which dub tries them in each folder. */
const commands = ["dmd", "gdc", "gdmd", "ldc2", "ldmd2"];

/** The `defaultCompiler` of this user's or the system's dub settings. A repository's own settings have no say. */
function dubDefaultCompiler({ DUB_HOME, DPATH, APPDATA, HOME, ProgramData }: NodeJS.ProcessEnv): string | undefined {
  const [usual, ...system] =
    process.platform === "win32"
      ? [APPDATA, ProgramData].map((folder) => folder && join(folder, "dub"))
      : [HOME && join(HOME, ".dub"), "/etc/dub", "/var/lib/dub"];
  return [DUB_HOME || (DPATH ? join(DPATH, "dub") : usual), ...system]
    .map((folder) => folder && /"defaultCompiler"\s*:\s*"([^"]+)"/.exec(textOf(join(folder, "settings.json")))?.[1])
    .find(Boolean)
    ?.replace(/^~(?=\/)/, () => HOME ?? "~");
}

/** Where a compiler may be, best first. A relative entry of `PATH` would lead into the analysed code, so it is passed over. */
function candidateExecutables(env: NodeJS.ProcessEnv): string[] {
  const folders = (env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  const onPath = (names: readonly string[]): string[] => folders.flatMap((it) => names.map((name) => join(it, name)));
  const chosen = env.DC || dubDefaultCompiler(env);
  const preferred = chosen === undefined ? [] : isAbsolute(chosen) ? [chosen] : onPath([chosen]);
  return [...preferred, ...onPath(commands)].flatMap((path) => [path, `${path}.exe`]);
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
  return files.map((path) => {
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

const configurationFiles = {
  dmd: { own: ["dmd.conf", "sc.ini", "../etc/dmd.conf"], system: "/etc/dmd.conf" },
  ldc: { own: ["ldc2.conf", "../etc/ldc2.conf", "../etc/ldc/ldc2.conf"], system: "/etc/ldc2.conf" },
};

function candidatePaths(command: string): string[][] {
  const compiler = compilerNamed(basename(command));
  const executable = realpathSync(command);
  if (compiler === "gdc") return gdcPaths(executable);
  const { own, system } = configurationFiles[compiler];
  const bin = dirname(executable);
  // Homebrew keeps a program in `PREFIX/Cellar/NAME/VERSION/bin` and its configuration in `PREFIX/etc`.
  const prefix = /^(.*)[\\/]Cellar[\\/]/.exec(bin)?.[1];
  const bins = [bin, dirname(command), ...(prefix === undefined ? [] : [join(prefix, "bin")])];
  return configuredPaths(bin, [...bins.flatMap((folder) => own.map((file) => join(folder, file))), system]);
}

/** The library of the compiler that `DC` or dub's settings name, else of the first on `PATH` that has one. No compiler is run. */
export function findInstalledLibrary(env: NodeJS.ProcessEnv = process.env): Layout | undefined {
  for (const command of candidateExecutables(env)) {
    const importPaths = isFile(command) && candidatePaths(command).find(holdsRuntime);
    if (importPaths) return layoutOf(importPaths);
  }
  return undefined;
}
