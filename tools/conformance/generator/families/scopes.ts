import type { Random } from "../../random.js";
import { block, candidate, line, type Piece, type Program, probe } from "../program.js";

const libraries = ["one", "two", "inner.three", "inner.package"];
const moduleName = (library: string): string => `PKG.${library.replace(".package", "")}`;

/** Most signatures take most calls, so that lookup decides, and not the types. */
const signatures = ["(int p)", "(int p)", "(long p)", "(long p)", "(string p)", "(T)(T p)", "()"];
const visibilities = ["", "", "", "", "", "private ", "package ", "package(PKG) ", "public "];

/** Libraries that import one another in every way, and a module whose nested scopes declare and import one name. */
export function scopes(random: Random): Program {
  const declaring = libraries.filter(() => random.chance(70));
  const writer = new ScopeWriter(random, declaring);
  return new Map([
    ...libraries.map((library): [string, Piece[]] => [library, writer.library(library)]),
    [random.pick(["app", "inner.app"]), writer.application()],
  ]);
}

class ScopeWriter {
  #names = 0;
  /** Bases, mixin templates and subjects of `with`, which go at the top of the module. */
  readonly #helpers: Piece[] = [];

  constructor(
    private readonly random: Random,
    private readonly declaring: readonly string[],
  ) {}

  library(name: string): Piece[] {
    const { random } = this;
    const imports = random.several(0, 2, () => this.import(random.pick(["public ", "public ", "", "package "]), name));
    if (!this.declaring.includes(name)) return imports;
    const visibility = random.pick(visibilities);
    const own =
      visibility && random.chance(40) ? block(visibility.trim(), [this.function()]) : this.function(visibility);
    return [...imports, own, candidate("void g(int p) {}")];
  }

  application(): Piece[] {
    const imports = this.random.several(1, 2, () => this.import());
    const body = [
      ...this.sometimes(25, () => this.declaration("")),
      ...this.random.several(2, 3, () => this.container(2)),
    ];
    return [...imports, ...this.#helpers, ...body];
  }

  private fresh(prefix: string): string {
    return `${prefix}${this.#names++}`;
  }

  private sometimes(percent: number, make: () => Piece): Piece[] {
    return this.random.chance(percent) ? [make()] : [];
  }

  private function(attributes = ""): Piece {
    return candidate(`${attributes}void f${this.random.pick(signatures)} {}`);
  }

  private import(visibility = "", importer = ""): Piece {
    const { random } = this;
    const library = random.pick(libraries.filter((other) => other !== importer));
    const module = moduleName(library);
    const selective = this.declaring.includes(library)
      ? [`import ${module} : f`, `import ${module} : f = g`, `import ${module} : g`]
      : [];
    const others = [`static import ${module}`, `import ${this.fresh("renamed")} = ${module}`, ...selective];
    return line(`${visibility}${random.chance(60) ? `import ${module}` : random.pick(others)};`);
  }

  /** Something that may put the name into a scope. */
  private declaration(attributes: string): Piece {
    const { random } = this;
    return random.oneOf(
      () => this.function(attributes),
      () => this.function(attributes),
      () => line(`mixin ${this.helper("mixin template", "()", attributes)};`),
      () =>
        block(
          random.pick(["version (all)", "version (none)", "static if (int.sizeof == 4)", "static if (is(Missing))"]),
          [this.function(attributes)],
        ),
    );
  }

  private helper(keyword: string, suffix: string, attributes: string): string {
    const name = this.fresh("Helper");
    const members = [
      ...this.sometimes(60, () => this.function(attributes)),
      ...this.sometimes(30, () => this.import()),
    ];
    this.#helpers.push(block(`${keyword} ${name}${suffix}`, members));
    return name;
  }

  private container(depth: number): Piece {
    const { random } = this;
    if (depth === 0 || random.chance(40)) return block(`static void ${this.fresh("run")}()`, this.statements(2));
    const name = this.fresh("Scope");
    const header = random.oneOf(
      () => `static struct ${name}`,
      () => `static class ${name} : ${this.helper(random.pick(["class", "interface"]), "", "static ")}`,
    );
    const members = [
      ...this.sometimes(30, () => this.declaration("static ")),
      ...this.sometimes(35, () => this.import()),
      ...random.several(1, 2, () => this.container(depth - 1)),
    ];
    return block(header, random.shuffled(members));
  }

  private statements(depth: number): Piece[] {
    const { random } = this;
    const nested = (): Piece => {
      const header = random.oneOf(
        () => random.pick(["if (true)", `foreach (${this.fresh("index")}; 0 .. 1)`, "version (all)", "scope (exit)"]),
        () => `void ${this.fresh("nested")}()`,
        () => `with (${this.helper("struct", "", "static ")}${random.pick(["", "()"])})`,
      );
      return block(header, this.statements(depth - 1));
    };
    return random.shuffled([
      ...random.several(1, 2, () => this.call()),
      ...random.several(0, 2, () => this.import()),
      // A function may declare each name only once, but it may always hide one from outside.
      ...(depth === 1 ? this.sometimes(15, () => this.function("static ")) : []),
      ...(depth > 0 ? this.sometimes(65, nested) : []),
    ]);
  }

  private call(): Piece {
    const qualified = `${moduleName(this.random.pick(libraries))}.f(1)`;
    return probe(
      `${this.random.pick(["f(1)", "f(1)", "f(1)", "f(1L)", 'f("s")', "1.f", "1.f()", ".f(1)", "f", qualified])};`,
    );
  }
}
