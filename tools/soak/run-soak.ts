import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../conformance/random.js";
import { waitUntil } from "../stand-in/app-process.js";
import { StandIn } from "../stand-in/github.js";
import { Cluster } from "./cluster.js";
import { plots } from "./plots.js";
import { type Stage, Story } from "./story.js";
import { Weather } from "./weather.js";

export interface SoakOptions {
  readonly seed: number;
  readonly deliveries: number;
  /** Deliveries from one kill to the next. */
  readonly killEvery: number;
}

export interface SoakResult {
  /** How often each thing happened. */
  readonly counts: ReadonlyMap<string, number>;
  readonly faults: readonly string[];
  /** The App's lines about the repositories that ended wrongly. */
  readonly evidence: readonly string[];
}

const storiesAtOnce = 40;
const lots = plots.flatMap((plot) => Array<typeof plot>(plot[1] * 5).fill(plot));
const victims = ["a worker", "Redis", "a worker", "the server", "a worker"] as const;

/** The seed fixes the stories and the order of faults. Which request meets which fault depends on timing too. */
export async function runSoak(options: SoakOptions, scratch: string, say: (line: string) => void): Promise<SoakResult> {
  const { seed, deliveries, killEvery } = options;
  const counts = new Map<string, number>();
  const count = (what: string, amount = 1): void => void counts.set(what, (counts.get(what) ?? 0) + amount);
  const github = new StandIn();
  const weather = new Weather(github, new Random(seed));
  const cluster = await Cluster.start(github, scratch);
  const stories: Story[] = [];
  try {
    let [delivered, killing] = [0, Promise.resolve()];
    const kill = async (turn: number): Promise<void> => {
      const victim = victims[turn % victims.length];
      // At the worst moment: GitHub has carried out a write, and whoever sent it has not heard so.
      await Promise.race([
        new Promise<void>((resolve) => Object.assign(weather, { afterWrite: resolve })),
        sleep(1000),
      ]);
      if (victim === "Redis") await cluster.restartRedis(turn % 2 === 0 ? 5000 : 300);
      else await (victim === "a worker" ? cluster.killWorker(turn >> 1) : cluster.killServer());
      count(`kills of ${victim}`);
    };
    const onDelivery = (): void => {
      if (++delivered % 1000 === 0) say(`${delivered} deliveries`);
      const turn = delivered / killEvery - 1;
      if (Number.isInteger(turn)) killing = killing.then(() => kill(turn));
    };
    const stage: Stage = { github, weather, onDelivery };
    const tellStories = async (): Promise<void> => {
      while (delivered < deliveries) {
        const story = new Story(stories.length, new Random(seed * 100_003 + stories.length), stage);
        stories.push(story);
        const [name, , tell] = story.random.pick(lots);
        count(`stories of ${name}`);
        await tell(story);
        for (const { commit, name } of story.verdicts) await story.verdictOn(commit, name);
      }
    };
    await Promise.all(Array.from({ length: storiesAtOnce }, tellStories));
    await killing;
    const unsettled = await settle(github, cluster);

    count("deliveries", delivered);
    count("deliveries that the App asked for again", github.webhooks.deliveries.length - delivered);
    count("requests", weather.requests);
    for (const [fault, times] of weather.struck) count(`faults: ${fault}`, times);
    for (const { verdicts, repository } of stories) {
      count("verdicts checked", verdicts.length);
      count("verdicts that someone asked for again", verdicts.filter(({ repeats }) => repeats).length);
      for (const pull of repository.pulls) count("comments", pull.reviewComments.length + pull.comments.length);
    }
    const wrong = stories.filter((story) => story.faults().length > 0).slice(0, 5);
    return {
      counts,
      faults: [...unsettled, ...stories.flatMap((story) => story.faults())],
      evidence: wrong.flatMap(({ repository }) => cluster.log.filter((it) => it.includes(`"${repository.fullName}"`))),
    };
  } finally {
    await cluster.stop();
  }
}

/** Waits until every delivery has been acknowledged and the queue is empty. Gives a fault if that never happens. */
async function settle(github: StandIn, cluster: Cluster): Promise<string[]> {
  const isSettled = async (): Promise<boolean> => {
    await sleep(500);
    const { deliveries } = github.webhooks;
    const acknowledged = new Set(deliveries.filter(({ status }) => status === 200).map(({ guid }) => guid));
    return deliveries.every(({ guid }) => acknowledged.has(guid)) && (await cluster.isIdle());
  };
  return waitUntil("all the work to end", isSettled, 300_000).then(
    () => [],
    (error: Error) => [error.message],
  );
}
