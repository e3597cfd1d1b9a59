import type { Random } from "../conformance/random.js";

const names = ["ant", "bee", "cat", "dog", "elk"];
const releases = ["0.1.0", "0.1.5", "1.0.0", "1.0.3+2.1", "1.2.0", "2.0.0", "2.1.0-rc.1", "~main", "~master"];
const configurationNames = ["plain", "extra", "tool"];

interface Shape {
  readonly versions: readonly string[];
  readonly configurations: readonly string[];
  readonly hasSubPackage: boolean;
  /** It lies in the project, and is named by its path. */
  readonly isVendored: boolean;
}

/** Every release and configuration sets an identifier of its own, so a build's identifiers tell what it holds. */
function identifier(...parts: readonly string[]): string {
  return parts.join("_").replace(/\W/g, "_");
}

/** A project in `app`, with packages in dub's folder `home`. Dependencies only lead to later names. */
class GraphWriter {
  readonly files: Record<string, string> = {};
  readonly #shapes = new Map<string, Shape>();
  readonly #registered: object[] = [];

  constructor(
    private readonly random: Random,
    private readonly scratch: string,
  ) {
    for (const name of random.shuffled(names)) {
      this.#shapes.set(name, {
        versions: random.shuffled(releases).slice(0, random.between(1, 4)),
        configurations: random.chance(60) ? configurationNames.slice(0, random.between(2, 3)) : [],
        hasSubPackage: random.chance(25),
        isVendored: random.chance(15),
      });
    }
    for (const [name, shape] of this.#shapes) this.#writePackage(name, shape);
    this.#writeRoot();
  }

  #writePackage(name: string, shape: Shape): void {
    const later = [...this.#shapes.keys()].slice([...this.#shapes.keys()].indexOf(name) + 1);
    for (const version of shape.isVendored ? ["~master"] : shape.versions) {
      const folder = shape.isVendored ? `app/vendor/${name}` : this.#folderOf(name, version);
      const usable = later.filter((it) => shape.isVendored || !this.#shapes.get(it)?.isVendored);
      const settings = (tag: string, percent: number): object => ({
        versions: [identifier(name, version, tag)],
        ...this.#needs(usable, percent, ".."),
      });
      const part = { name: "part", sourcePaths: ["part"], importPaths: ["part"], ...settings("part", 25) };
      this.files[`${folder}/source/${name}.d`] = "";
      this.files[`${folder}/part/${name}_part.d`] = "";
      this.files[`${folder}/dub.json`] = JSON.stringify({
        name,
        version,
        ...settings("common", 35),
        configurations: shape.configurations.map((it) => ({
          name: it,
          targetType: it === "tool" ? "executable" : "library",
          ...(it === "plain" && this.random.chance(15) && { platforms: ["windows"] }),
          ...settings(it, 12),
        })),
        subPackages: shape.hasSubPackage ? [part] : [],
      });
    }
  }

  #folderOf(name: string, version: string): string {
    if (this.random.chance(85))
      return `${this.random.pick(["home", "home", "app/.dub"])}/packages/${name}/${version}/${name}`;
    const folder = `checkouts/${identifier(name, version)}`;
    this.#registered.push({ name, version, path: `${this.scratch}/${folder}` });
    return folder;
  }

  #writeRoot(): void {
    const { random } = this;
    const all = [...this.#shapes.keys()];
    const selected = [...this.#shapes].filter(([, { isVendored }]) => !isVendored && random.chance(70));
    const versions = Object.fromEntries(selected.map(([name, shape]) => [name, random.pick(shape.versions)]));
    if (random.chance(30)) this.files["app/dub.selections.json"] = JSON.stringify({ fileVersion: 1, versions });
    this.files["home/packages/local-packages.json"] = JSON.stringify(this.#registered);
    this.files["app/source/lib.d"] = "";
    this.files["app/dub.json"] = JSON.stringify({
      name: "app",
      ...this.#needs(all, 50, "vendor"),
      configurations: ["first", "second"].map((name) => ({
        name,
        targetType: "library",
        versions: [identifier("app", name)],
        ...this.#needs(all, 12, "vendor"),
      })),
      buildTypes: { unittest: { buildOptions: ["unittests"], versions: ["UnderTest"] } },
    });
  }

  #needs(candidates: readonly string[], percent: number, vendor: string): object {
    const { random } = this;
    const dependencies: Record<string, object> = {};
    const subConfigurations: Record<string, string> = {};
    for (const [name, shape] of this.#shapes) {
      if (!candidates.includes(name) || !random.chance(percent)) continue;
      const isPart = shape.hasSubPackage && random.chance(50);
      const where = shape.isVendored ? { path: `${vendor}/${name}` } : { version: this.#range(shape.versions) };
      const optional = random.chance(12) && { optional: true, default: random.chance(50) };
      dependencies[isPart ? `${name}:part` : name] = { ...where, ...optional };
      if (!isPart && shape.configurations.length > 0 && random.chance(30)) {
        subConfigurations[name] = random.pick(["plain", "extra", "extra"]);
      }
    }
    return { dependencies, subConfigurations };
  }

  /** One that at least one of the versions fits. */
  #range(versions: readonly string[]): string {
    const { random } = this;
    const version = random.pick(versions);
    if (random.chance(35)) return "*";
    if (version.startsWith("~") || version.includes("-")) return random.pick([version, "*"]);
    const [release = ""] = version.split("+");
    const short = release.replace(/\.\d+$/, "");
    const ranges = [release, `==${release}`, `>=${release}`, `>=${release}`, `<=${release}`, `>=0.1.0 <=${release}`];
    return random.pick([
      ...ranges,
      `~>${release}`,
      `~>${short}`,
      `^${release}`,
      ...(release.endsWith(".0") ? [`^${short}`] : []),
    ]);
  }
}

/** The files of a random dependency graph, by their paths below `scratch`. */
export function generateGraph(random: Random, scratch: string): Record<string, string> {
  return new GraphWriter(random, scratch).files;
}
