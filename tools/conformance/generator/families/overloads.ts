import type { Random } from "../../random.js";
import { block, candidate, line, type Piece, type Program, probe } from "../program.js";
import { declare, plainSignature, type Signature, templateSignature } from "./signatures.js";
import { type Theme, themes } from "./themes.js";

const probesPerProgram = 14;

/** Competing signatures over one theme, and the calls to try on them. */
class Contest {
  readonly theme: Theme;
  readonly signatures: readonly Signature[];

  constructor(
    private readonly random: Random,
    templatePercent: number,
    private readonly arity = random.pick([1, 1, 1, 2]),
  ) {
    const theme = random.pick(themes);
    // Few types, so that the parameters and the arguments often meet.
    this.theme = { ...theme, types: random.shuffled(theme.types).slice(0, 9) };
    const signatures = random.several(2, 3 + 2 * arity, () =>
      (random.chance(templatePercent) ? templateSignature : plainSignature)(random, this.theme, arity),
    );
    this.signatures = [...new Map(signatures.map((signature) => [declare("", signature), signature])).values()];
  }

  /** The module that every other imports. */
  types(): [string, Piece[]] {
    return ["types", [...this.theme.declarations, line("T rvalue(T)(T value) { return value; }")]];
  }

  /** One function to a probe, whose parameters are the variables that the call needs. */
  probes(call: (args: string[], variable: (type: string) => string) => string): Piece[] {
    return Array.from({ length: probesPerProgram }, (_, index) => {
      const parameters: string[] = [];
      const variable = (type: string): string => `v${parameters.push(`${type} v${parameters.length}`) - 1}`;
      const length = this.random.chance(92) ? this.arity : this.random.between(0, 3);
      const args = Array.from({ length }, () => this.theme.argument(this.random, variable));
      const statement = call(args, variable);
      return probe(`void test${index}(${parameters.join(", ")}) { ${statement}; }`);
    });
  }
}

const importTypes = line("import PKG.types;");

function freeFunctions(random: Random, templatePercent: number): Program {
  const contest = new Contest(random, templatePercent);
  const probes = contest.probes((args) => {
    const name = templatePercent > 0 && random.chance(12) ? `f!(${random.pick(contest.theme.types)})` : "f";
    const [first, ...rest] = args;
    return first && random.chance(15) ? `(${first}).${name}(${rest.join(", ")})` : `${name}(${args.join(", ")})`;
  });
  const candidates = contest.signatures.map((signature) => candidate(declare("void f", signature)));
  return new Map([contest.types(), ["app", [importTypes, ...candidates, ...probes]]]);
}

export const overloads = (random: Random): Program => freeFunctions(random, 0);
export const templates = (random: Random): Program => freeFunctions(random, 70);

/** One overload set spread over modules, which imports keep apart and aliases merge. */
export function mergedSets(random: Random): Program {
  const contest = new Contest(random, 20);
  const homes = contest.signatures.map((signature) => ({
    signature,
    home: random.pick(["left", "right", "left", "right", "app"]),
  }));
  const declaredIn = (module: string): Piece[] =>
    homes.filter(({ home }) => home === module).map(({ signature }) => candidate(declare("void f", signature)));
  const libraries = ["left", "right"].filter((module) => declaredIn(module).length > 0);
  const links = libraries.flatMap((module) =>
    random.pick([
      [`import PKG.${module};`],
      [`import PKG.${module} : f;`],
      [`import PKG.${module};`, `alias f = PKG.${module}.f;`],
    ]),
  );
  const probes = contest.probes((args) => `f(${args.join(", ")})`);
  return new Map([
    contest.types(),
    ...libraries.map((module): [string, Piece[]] => [module, [importTypes, ...declaredIn(module)]]),
    ["app", [importTypes, ...links.map(line), ...declaredIn("app"), ...probes]],
  ]);
}

const thisQualifiers = ["", "", "", "const", "const", "immutable", "inout", "shared", "shared const"];

export function methods(random: Random): Program {
  const contest = new Contest(random, 20, 1);
  const candidates = contest.signatures
    .slice(0, 3)
    .flatMap((signature) =>
      [...new Set(random.several(1, 3, () => random.pick(thisQualifiers)))].map((qualifier) =>
        candidate(declare("void f", signature, qualifier)),
      ),
    );
  const probes = contest.probes((args, variable) => {
    const receiver = variable(`${random.pick(thisQualifiers).replace("inout", "")} Host`.trim());
    return `${receiver}.f(${args.join(", ")})`;
  });
  const host = block(random.pick(["struct Host", "final class Host"]), [line("int* state;"), ...candidates]);
  return new Map([contest.types(), ["app", [importTypes, host, ...probes]]]);
}

interface Operator {
  readonly head: string;
  readonly templateParameter?: string;
  /** `host` is a variable of the struct's type. */
  readonly uses: readonly string[];
}

const operatorForms: readonly Operator[] = [
  { head: "this", uses: ["auto made = Made(ARGS)", "auto made = new Made(ARGS)"] },
  { head: "void opCall", uses: ["host(ARGS)"] },
  { head: "static void opCall", uses: ["Made(ARGS)"] },
  { head: "void opIndex", uses: ["host[ARGS]"] },
  { head: "void opAssign", uses: ["host = (ARGS)"] },
  { head: "void f", uses: ["host.f = (ARGS)"] },
  { head: "void opBinary", templateParameter: 'string op : "+"', uses: ["host + (ARGS)"] },
  { head: "void opBinaryRight", templateParameter: "string op", uses: ["(ARGS) * host"] },
  { head: "void opOpAssign", templateParameter: "string op", uses: ["host ~= (ARGS)"] },
];

export function operators(random: Random): Program {
  const contest = new Contest(random, 20, 1);
  const { head, templateParameter, uses } = random.pick(operatorForms);
  const candidates = contest.signatures.map((signature) => {
    const templateParameters = [templateParameter, signature.templateParameters].filter(Boolean).join(", ");
    return candidate(declare(head, templateParameter ? { ...signature, templateParameters } : signature));
  });
  const probes = contest.probes(([argument = "1"]) => random.pick(uses).replace("ARGS", argument));
  return new Map([
    contest.types(),
    ["app", [importTypes, block("struct Made", candidates), line("Made host;"), ...probes]],
  ]);
}
