import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { dependentsPrefix, readMarker, summaryTopic, topicOf } from "../../src/github/conversation/markers.js";
import type { Random } from "../conformance/random.js";
import { waitUntil } from "../stand-in/app-process.js";
import type { Commit, Edits } from "../stand-in/commits.js";
import type { WebhookEvent } from "../stand-in/events.js";
import type { StandIn } from "../stand-in/github.js";
import type { Pull, Repository } from "../stand-in/repository.js";
import type { Spell, Weather } from "./weather.js";

export interface Stage {
  readonly github: StandIn;
  readonly weather: Weather;
  /** Told of each delivery before it is made. */
  readonly onDelivery: () => void;
}

interface Verdict {
  readonly commit: Commit;
  readonly conclusion: string;
  readonly name?: string;
  /** How often someone asked for a new verdict on it, each of which may add a run. */
  readonly repeats?: number;
}

const patienceMs = 600_000;

/** What happens in one repository, and how it must end. */
export class Story {
  readonly repository: Repository;
  readonly verdicts: Verdict[] = [];
  private readonly threads = new Map<Pull, readonly string[]>();

  constructor(
    number: number,
    readonly random: Random,
    private readonly stage: Stage,
  ) {
    const files = { ".github/bindwatch.yml": "", "app.d": "call();\n" };
    this.repository = stage.github.addRepository(`team/app${number}`, files, { installation: 1 + (number % 50) });
  }

  /** One event in four comes twice: as a redelivery, or unless it `asksAgain`, as a new delivery. */
  async deliver(event: WebhookEvent, asksAgain = false): Promise<void> {
    const guid = randomUUID();
    const again = asksAgain || this.random.chance(50) ? guid : randomUUID();
    const guids = this.random.chance(25) ? [guid, again] : [guid];
    for (const each of guids) {
      this.stage.onDelivery();
      await this.stage.github.webhooks.deliver(event, each);
    }
  }

  cast(spell: Spell): void {
    this.stage.weather.cast(this.repository, spell);
  }

  /** So that the next event may come before, during or after the check of the last. */
  pause(): Promise<void> {
    return sleep(this.random.pick([0, 50, 200, 800]));
  }

  async verdictOn(commit: Commit, name = "bindwatch"): Promise<void> {
    await this.first(() => this.repository.runsOn(commit).find((run) => run.name === name && run.conclusion));
  }

  /** Undefined if it never comes, which `faults` then reports. */
  first<T>(find: () => T | undefined): Promise<T | undefined> {
    return waitUntil("the App", find, patienceMs).catch(() => undefined);
  }

  /** The open comments must be those for the causes in these files. */
  expectComments(pull: Pull, files: Edits): void {
    const topics = Object.keys(files)
      .filter((path) => files[path] !== null)
      .map(
        (path) =>
          (path.startsWith("takers/") ? dependentsPrefix : "") + (path.includes("far") ? summaryTopic : topicOf(path)),
      );
    this.threads.set(pull, topics);
  }

  /** How it has ended otherwise than it must. */
  faults(): string[] {
    const { repository } = this;
    const found = repository.checkRuns.filter(({ status }) => status !== "completed").map(() => "a run is in progress");
    for (const { commit, conclusion, name = "bindwatch", repeats = 0 } of this.verdicts) {
      const runs = repository.runsOn(commit).filter((run) => run.name === name);
      const shown = repository.requiredRun(commit, name);
      if (runs.length < 1 || runs.length > 1 + repeats) found.push(`${name} has ${runs.length} runs`);
      if (shown?.conclusion !== conclusion) found.push(`${name} should be ${conclusion}, and is "${shown?.summary}"`);
    }
    for (const pull of repository.pulls) {
      const markers = [...pull.reviewComments, ...pull.comments].flatMap(({ body }) => readMarker(body) ?? []);
      if (new Set(markers.map(({ topic }) => topic)).size < markers.length) found.push("a comment is doubled");
      const open = markers.filter(({ state }) => state === "open").map(({ topic }) => topic);
      const wanted = this.threads.get(pull) ?? open;
      if (String(open.toSorted()) !== String(wanted.toSorted())) found.push(`[${open}] are open, and not [${wanted}]`);
    }
    return found.map((fault) => `${repository.fullName}: ${fault}`);
  }
}
