import { existsSync } from "node:fs";
import { join } from "node:path";
import { check } from "../../analysis/check.js";
import { type Config, configPath } from "../../config/config.js";
import type { Report } from "../../findings/report.js";
import type { Commit } from "../../trees/git/repository.js";
import { readConfigFile } from "../config-file.js";
import type { HistoryCommand } from "../options.js";
import { loadConfig, requireLibrary, withSettings } from "./settings.js";
import { openRepository } from "./sides.js";

export interface HistoryPlan {
  readonly config: Config;
  readonly commits: readonly Commit[];
  readonly isShallow: boolean;
}

export interface CommitCheck {
  readonly command: HistoryCommand;
  readonly config: Config;
  readonly base: string;
  readonly head: string;
}

/** Today's configuration applies to every commit, even before it is committed, so that it can be tried out. */
export async function planHistory(command: HistoryCommand): Promise<HistoryPlan> {
  requireLibrary(command.stdlib);
  const repository = openRepository(command.repository, command);
  const { folder, isShallow } = repository;
  const onDisk = join(folder, configPath);
  const file = command.config ?? (existsSync(onDisk) ? readConfigFile(onDisk) : undefined);
  const config = await loadConfig({ ...command, config: file }, repository.tree(command.head));
  return { config, commits: repository.firstParentCommits(command.head, command.maxCount), isShallow };
}

export function checkCommit({ command, config, base, head }: CommitCheck): Promise<Report> {
  // Opened anew each time, so that the files that it has read are let go.
  const repository = openRepository(command.repository, command);
  return withSettings(command, { config, folder: repository.folder }, (options) =>
    check(repository.tree(base), repository.tree(head), { ...options, fixes: false }),
  );
}
