import type { Random } from "../../random.js";
import { block, candidate, line, type Piece, type Program, probe } from "../program.js";

const parameterLists = ["(int p)", "(int p)", "(long p)", "(string p)", "()", "(T)(T p)"];
const visibilities = ["", "", "", "", "", "private ", "protected ", "package "];

/** A chain of types that inherit from or forward to one another, with free functions behind them. */
export function members(random: Random): Program {
  const isClass = random.chance(50);
  const mixins: Piece[] = [];
  const types = random.several(2, 4, (index) => aggregate(random, index, isClass, mixins));
  const typeName = (): string => `Type${random.between(0, types.length - 1)}`;

  const free = random.shuffled([
    `void f(T)(T receiver, ${random.pick(["int", "long"])} p) {}`,
    `void f(${typeName()} receiver, int p) {}`,
    `void f(const ${typeName()} receiver) {}`,
    "void f(int p) {}",
  ]);
  const probes = Array.from({ length: 12 }, (_, index) => {
    const type = random.pick(["_", "_", "_", "const _", isClass ? "_" : "_*"]).replace("_", typeName());
    const call = `f${random.pick(["(1)", "(1)", "(1L)", '("s")', "()", "", "!int(1)", " = 1"])}`;
    return probe(
      random.oneOf(
        () => `void test${index}(${type} r) { r.${call}; }`,
        () => `void test${index}(${type} r) { r.${call}; }`,
        () => `void test${index}(${type} r) { with (r) ${call}; }`,
        () => {
          const base = typeName();
          const header = isClass
            ? `class Test${index} : ${base} {`
            : `struct Test${index} { ${base} inner; alias inner this;`;
          return `${header} void run() { ${random.pick(["", "this.", isClass ? "super." : "inner."])}${call}; } }`;
        },
      ),
    );
  });
  const application = [...free.slice(0, random.between(1, 3)).map(candidate), ...probes];
  if (random.chance(25)) return new Map([["app", [...mixins, ...types, ...application]]]);
  const library = random.pick(["types", "inner.types"]);
  return new Map([
    [library, [...mixins, ...types]],
    ["app", [line(`import PKG.${library};`), ...application]],
  ]);
}

function aggregate(random: Random, index: number, isClass: boolean, mixins: Piece[]): Piece {
  const previous = `Type${index - 1}`;
  const inherits = isClass && index > 0 && random.chance(80);
  // Methods are final, since the call graph has no virtual calls. Each type's differ by a default parameter of its
  // own, since one final method cannot hide another of the same signature.
  const method = (): Piece => {
    const parameters = random
      .pick(parameterLists)
      .replace(/(p?)\)$/, (_, last) => `${last}${last && ", "}Type${index}[] own = null)`);
    const isStatic = random.chance(12);
    const storage = isStatic ? "static " : isClass ? "final " : "";
    return candidate(
      `${random.pick(visibilities)}${storage}void f${parameters}${!isStatic && random.chance(35) ? " const" : ""} {}`,
    );
  };
  const body: Piece[] = random.chance(45) ? random.several(1, 2, method) : [];
  // GDC never finishes with an alias of a set that two mixins make.
  const mayAlias = inherits && body.length > 0 && mixins.length < 2;
  if (mayAlias && random.chance(25)) body.push(line(`alias f = ${previous}.f;`));
  for (const name of [`First${index}`, `Second${index}`].filter(() => random.chance(13))) {
    mixins.push(block(`mixin template ${name}()`, [method()]));
    body.push(line(`mixin ${name};`));
  }
  if (random.chance(18)) {
    const dispatch = [
      "void opDispatch(string name, A...)(A args) {}",
      "void opDispatch(string name)(int p) const {}",
      "void opDispatch(string name)() {}",
      'void opDispatch(string name)(long p) if (name == "f") {}',
      'void opDispatch(string name, A...)(A args) if (name != "f") {}',
    ];
    body.push(candidate(random.pick(dispatch)));
  }
  if (index > 0 && !inherits && random.chance(80)) {
    const forwarded = [
      `${previous} next;`,
      `${previous} next;`,
      `${previous} next() { assert(0); }`,
      `${previous}* next;`,
    ];
    body.push(line(`${random.pick(forwarded)} alias next this;`));
  }
  return block(
    `${isClass ? "class" : "struct"} Type${index}${inherits ? ` : ${previous}` : ""}`,
    random.shuffled(body),
  );
}
