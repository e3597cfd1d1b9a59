// The thread's entry point. It runs the bundle of main.ts from the bytecode that the build saved, because a short
// check would otherwise spend much of its time compiling functions that it calls once.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const filename = join(__dirname, "analysis.js");
// Another Node finds no such file, and other V8 flags make V8 reject it. Both then compile the source as usual.
const bytecode = join(__dirname, `analysis-${process.platform}-${process.arch}-${process.versions.v8}.bytecode`);
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
script.runInThisContext()(require, pathToFileURL(filename).href);
