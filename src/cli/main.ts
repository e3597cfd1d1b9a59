#!/usr/bin/env node
import { AnalysisThread } from "./thread/client.js";

const args = process.argv.slice(2);
const thread = new AnalysisThread();
// The thread boots while the rest of the command loads.
if (args[0] === "check") thread.start();
const { run } = await import("./program.js");
process.exitCode = await run(args, thread);
