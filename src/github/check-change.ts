import { type Config, configPath, defaultConfig } from "../config/config.js";
import { defaultStdlibRelease } from "../dependencies/stdlib-release.js";
import { InputError } from "../errors.js";
import { analyseChange, type Change } from "./analyse-change.js";
import { chooseComparison, Superseded } from "./comparison.js";
import { TreeLister } from "./contents/listing.js";
import type { CheckContext } from "./context.js";
import { discuss } from "./discuss.js";
import { failedOutcome, type Outcome, plainOutcome, reportOutcome, withWarning } from "./outcome.js";
import { readConfig } from "./read-config.js";
import type { Subject } from "./subject.js";

/**
 * Analyses a change and brings its pull request's comments up to date: all that the App and the Action share.
 * It rejects only for faults that may pass, such as an error from GitHub.
 */
export async function checkChange(
  context: CheckContext,
  subject: Subject,
  config: Config | InputError,
): Promise<Outcome> {
  return outcomeOf(async () => {
    if (!(config instanceof InputError)) return checkWith(context, subject, config, []);
    // Without this way out, a required check would block the very pull request that repairs the config.
    const proposed = subject.kind === "push" ? undefined : await readConfig(context.repository, subject.head);
    const fault = `The configuration on the default branch is invalid: ${config.message}`;
    if (proposed === undefined || proposed instanceof InputError) {
      return plainOutcome("failure", `${configPath} is invalid`, fault);
    }
    const notes = [fault, "This commit has a valid one, so it was checked with the default settings."];
    return withWarning(await checkWith(context, subject, defaultConfig, notes), "default settings used");
  });
}

/** Gives an outcome also to a check that is no longer wanted, or that trying again would not help. */
export async function outcomeOf<T>(check: () => Promise<T>): Promise<T | Outcome> {
  try {
    return await check();
  } catch (error) {
    if (error instanceof Superseded) return plainOutcome("cancelled", "No longer needed", error.message);
    if (error instanceof InputError) return failedOutcome(error.message);
    throw error;
  }
}

async function checkWith(
  context: CheckContext,
  subject: Subject,
  config: Config,
  earlierNotes: readonly string[],
): Promise<Outcome> {
  const { repository } = context;
  const comparison = await chooseComparison(repository, subject, context);
  const links = { repositoryUrl: repository.url, comparison };
  const notes = [...earlierNotes, ...comparison.notes];
  const lister = new TreeLister(repository);
  const base = await lister.list(comparison.base);
  const result = await lister.list(comparison.result);

  const editsConfig = base.get(configPath)?.id !== result.get(configPath)?.id;
  const proposed = editsConfig ? await readConfig(repository, comparison.result) : undefined;
  if (proposed instanceof InputError) notes.push(`This change makes the configuration invalid: ${proposed.message}`);

  const upgrade = proposed && upgradeBetween(await readConfig(repository, comparison.base), proposed);
  const change = { subject, comparison, config, lister, upgrade };
  const { report, commentFault } = await discuss(context, change, await analyseChange(context, change));
  const outcome = {
    ...reportOutcome({ ...report, notes: [...notes, ...report.notes] }, config, links, subject),
    commentFault,
  };
  return proposed instanceof InputError ? withWarning(outcome, `${configPath} would be invalid`) : outcome;
}

/** A config that is new, or broken, names no release. */
function upgradeBetween(before: Config | InputError | undefined, after: Config | InputError): Change["upgrade"] {
  if (before === undefined || before instanceof InputError || after instanceof InputError) return undefined;
  const [from, to] = [before.stdlibRelease ?? defaultStdlibRelease, after.stdlibRelease ?? defaultStdlibRelease];
  return from === to ? undefined : { from, to };
}
