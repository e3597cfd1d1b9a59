import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "../../src/findings/report.js";
import type { Bench } from "./bench.js";
import type { Cost } from "./measure.js";
import { againstSmaller, type Row } from "./result.js";

/** Modules by name, in which a new overload of `clock.pause` takes `size` calls. */
type Shape = (size: number) => Record<string, string>;

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

const caller = "void run(int beats) { pause(beats); }";

const affectedModules: Shape = (size) => Object.fromEntries(times(size, (n) => [`m${n}`, `import clock;\n${caller}`]));

const callsInOneFunction: Shape = (size) => ({
  app: `import clock;\nvoid run(int beats)\n{\n${times(size, (n) => `    pause(beats + ${n});\n`).join("")}}`,
});

const importChain: Shape = (size) =>
  Object.fromEntries(times(size, (n) => [`m${n}`, `public import ${n === 0 ? "clock" : `m${n - 1}`};\n${caller}`]));

function writeModules(folder: string, modules: Record<string, string>): string {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(modules))
    writeFileSync(join(folder, `${name}.d`), `module ${name};\n${text}\n`);
  return folder;
}

function costAt(bench: Bench, name: string, shape: Shape, size: number): Cost {
  const side = (label: string, clock: string): string =>
    writeModules(join(bench.scratch, `${name}-${size}-${label}`), { ...shape(size), clock });
  const old = "void pause(long ticks) {}";
  const sides = ["--base-dir", side("base", old), "--head-dir", side("head", `${old}\nvoid pause(int beats) {}`)];
  return bench.repeat(() => {
    const measurement = bench.bindwatch(bench.scratch, "check", ...sides, "--no-cache", "--stdlib", "embedded");
    const { findings }: Report = JSON.parse(measurement.output);
    const certain = findings.filter(({ confidence }) => confidence === "certain").length;
    if (certain !== size) throw new Error(`${certain} of ${size} calls were found`);
    return measurement;
  });
}

function scalingRow(name: string, shape: Shape, size: number): Row {
  return {
    name,
    run: (bench) =>
      againstSmaller(costAt(bench, name, shape, size * 10), costAt(bench, name, shape, size), `${size}`, 15),
  };
}

export const scalingRows: readonly Row[] = [
  scalingRow("scale-modules", affectedModules, 30),
  scalingRow("scale-calls", callsInOneFunction, 50),
  scalingRow("scale-imports", importChain, 10),
];
