import { spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { text } from "node:stream/consumers";
import pMap from "p-map";

/** Runs this script once for each command line, one to a core, and prints each output whole. Gives the worst status. */
export async function runSideBySide(commands: readonly (readonly string[])[]): Promise<number> {
  const runOne = async (command: readonly string[]): Promise<number> => {
    const started = Date.now();
    const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1, 2), ...command], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    const [output] = await Promise.all([text(child.stdout), once(child, "close")]);
    console.log(`== ${command.join(" ")} (${Math.round((Date.now() - started) / 1000)} s)\n${output}`);
    return child.exitCode ?? 2;
  };
  return Math.max(...(await pMap(commands, runOne, { concurrency: availableParallelism() })));
}
