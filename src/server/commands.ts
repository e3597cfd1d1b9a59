import { existsSync } from "node:fs";
import { createLog } from "./log.js";
import { type Role, startService } from "./service.js";
import { readAddresses, readSettings } from "./settings.js";
import { registerApp, type SetupOptions } from "./setup.js";

const environmentFile = ".env";

/** Runs the App until it is told to stop. */
export function serve(): Promise<void> {
  return runUntilStopped("server");
}

/** Works on the jobs in Redis until it is told to stop. */
export function worker(): Promise<void> {
  return runUntilStopped("worker");
}

export function setup(options: SetupOptions): Promise<void> {
  return registerApp(options, readAddresses(process.env), environmentFile, console.log);
}

async function runUntilStopped(role: Role): Promise<void> {
  if (existsSync(environmentFile)) process.loadEnvFile(environmentFile);
  const settings = readSettings(process.env);
  const log = createLog(settings.logLevel);
  const stopRequested = new Promise<void>((resolve) => {
    // With the listeners gone, a second signal ends the process at once. Its jobs are still in the queue.
    const stop = (): void => {
      process.off("SIGINT", stop).off("SIGTERM", stop);
      resolve();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
  const service = await startService(role, settings, log);
  await stopRequested;
  log.info("Stopping");
  await service.stop();
}
