import { Random } from "../conformance/random.js";
import { type Carrier, causes, endings, links, relays } from "./links.js";

interface Module {
  readonly name: string;
  readonly imports: readonly string[];
  readonly text: string;
}

/** A module that declares one name, in terms of that of the module before it. */
function stage(name: string, text: string, previous?: string): Module {
  const filled = text
    .replaceAll("$out", `${name}_`)
    .replaceAll("$in", `${previous}_`)
    .replaceAll("$from", `${previous}`);
  return { name, imports: previous === undefined ? [] : [previous], text: filled };
}

function withoutMarks(module: Module): Module {
  return { ...module, text: module.text.replace(/ \/\/@\w+/g, "") };
}

/** From the edit onwards. No module imports more than the one before it. */
function chain(random: Random): { modules: Module[]; carrier: Carrier; last: string } {
  const cause = random.pick(causes);
  let [modules, carrier, last] = [[stage("m0", cause.text)], cause.gives, "m0"];
  for (const name of random.several(2, 9, (index) => `m${index + 1}`)) {
    const link = random.pick(links[carrier]);
    // A flag carries no target, so the targets that are declared before it are not the call's.
    const earlier = link.gives === "flag" ? modules.map(withoutMarks) : modules;
    [modules, carrier, last] = [[...earlier, stage(name, link.text, last)], link.gives, name];
  }
  return { modules, carrier, last };
}

/** The text of a case whose one edit takes a call that is several modules away. */
export function distantHijack(seed: number): string {
  const random = new Random(seed);
  const { modules, carrier, last } = chain(random);
  const { declarations, argument, call } = endings[carrier];
  const hops = random.several(0, 4, (index) => `r${index + 1}`);
  if (hops.length === 0) {
    const main = `int main() { auto it = ${argument}; return ${call.replace("$arg", "it")}; } //@call`;
    modules.push(stage("app", `${declarations}\n${main}`, last));
  } else {
    const holder = `${declarations}\nint $out(T)(T it) { return ${call.replace("$arg", "it")}; } //@call`;
    // Where the argument alone carries the change, the call's module imports nothing.
    modules.push({ ...stage("r0", holder, last), imports: holder.includes("$in") ? [last] : [] });
    for (const [index, name] of hops.entries()) modules.push(stage(name, random.pick(relays), `r${index}`));
    const main = stage("app", `int main() { return ${hops.at(-1)}_(${argument}); }`, last);
    modules.push({ ...main, imports: [`r${hops.length}`, ...(argument.includes("$in") ? [last] : [])] });
  }
  const files = modules.map(({ name, imports, text }) =>
    [`--- ${name}.d`, `module ${name};`, ...imports.map((it) => `import ${it};`), text].join("\n"),
  );
  return `=== distant-${seed} rebound run\n${files.join("\n")}\n`;
}
