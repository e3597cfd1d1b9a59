import type { Edits } from "../stand-in/commits.js";
import { checkRunEvent, commentEvent, mergeGroupEvent, pullRequestEvent, pushEvent } from "../stand-in/events.js";
import type { Pull } from "../stand-in/repository.js";
import type { Story } from "./story.js";

type Plot = (story: Story) => Promise<void>;

const cause = (name: string): Edits => ({ [`causes/${name}.d`]: `void call(); // ${name}\n` });
const harmless = { "harmless.d": "// Nothing.\n" };

/** Each of three causes is there or not, whatever was there before. */
function someCauses({ random }: Story): Edits {
  const entries = ["a", "b", "far"].flatMap((name) => Object.entries(cause(name)));
  return Object.fromEntries(entries.map(([path, text]) => [path, random.chance(25) ? text : null]));
}

const conclusionFor = (causes: Edits): string => (Object.values(causes).some(Boolean) ? "failure" : "success");

async function open(story: Story, edits: Edits): Promise<Pull> {
  const pull = story.repository.openPull({ ...harmless, ...edits });
  await story.deliver(pullRequestEvent(story.repository, pull));
  return pull;
}

async function pullRequest(story: Story, pushes = 0): Promise<void> {
  const { repository } = story;
  let causes = someCauses(story);
  const pull = await open(story, causes);
  for (let push = 0; push < pushes; push++) {
    await story.pause();
    causes = someCauses(story);
    repository.pushToPull(pull, causes);
    await story.deliver(pullRequestEvent(repository, pull, "synchronize"));
  }
  story.verdicts.push({ commit: pull.head, conclusion: conclusionFor(causes) });
  story.expectComments(pull, causes);
}

/** With how often each is told, in proportion. */
export const plots: readonly (readonly [name: string, weight: number, tell: Plot])[] = [
  ["a pull request", 30, pullRequest],
  ["a pull request that is pushed to", 25, (story) => pullRequest(story, story.random.between(1, 3))],
  [
    "a pull request that is closed",
    4,
    async (story) => {
      const pull = await open(story, someCauses(story));
      await story.pause();
      pull.state = "closed";
    },
  ],
  [
    "a push",
    6,
    async (story) => {
      const { repository } = story;
      const [before, causes] = [repository.tip(), someCauses(story)];
      const commit = repository.push({ ...harmless, ...causes });
      await story.deliver(pushEvent(repository, before.sha, commit.sha));
      story.verdicts.push({ commit, conclusion: conclusionFor(causes) });
    },
  ],
  [
    "a merge queue",
    8,
    async (story) => {
      const { repository, random } = story;
      let [ahead, conclusion] = ["main", "success"];
      for (const name of ["a", "b", "c"]) {
        const hijacks = random.chance(25);
        if (hijacks) conclusion = "failure";
        ahead = repository.enqueue(repository.openPull(hijacks ? cause(name) : { [`${name}.d`]: "" }), ahead);
        await story.deliver(mergeGroupEvent(repository, ahead));
        story.verdicts.push({ commit: repository.tip(ahead), conclusion });
      }
    },
  ],
  [
    "a passing push of a failing pull request's head",
    6,
    async (story) => {
      const { repository, random } = story;
      const pull = repository.openPull(cause("a"));
      const before = pull.head;
      repository.pushToPull(pull, harmless);
      const events = [pullRequestEvent(repository, pull), pushEvent(repository, before.sha, pull.head.sha)];
      for (const event of random.chance(50) ? events : events.reverse()) {
        await story.deliver(event);
        await story.pause();
      }
      const commit = pull.head;
      story.verdicts.push(
        { commit, conclusion: "failure" },
        { commit, conclusion: "success", name: "bindwatch (push)" },
      );
      story.expectComments(pull, cause("a"));
    },
  ],
  [
    "a pull request that is retargeted while its test merge is stale",
    4,
    async (story) => {
      const { repository } = story;
      const release = repository.push(cause("a"), "release");
      const pull = repository.openPull({});
      repository.updatePull(pull, repository.commit(release, harmless));
      await story.deliver(pullRequestEvent(repository, pull));
      await story.pause();
      repository.retarget(pull, "release");
      await story.deliver(pullRequestEvent(repository, pull, "edited", { base: { ref: { from: "main" } } }), true);
      story.verdicts.push({ commit: pull.head, conclusion: "success", repeats: 1 });
      story.expectComments(pull, {});
    },
  ],
  [
    "a check that is run again",
    4,
    async (story) => {
      const { repository } = story;
      const causes = someCauses(story);
      const pull = await open(story, causes);
      await story.verdictOn(pull.head);
      for (const run of repository.checkRuns.slice(0, 1)) await story.deliver(checkRunEvent(repository, run), true);
      story.verdicts.push({ commit: pull.head, conclusion: conclusionFor(causes), repeats: 1 });
      story.expectComments(pull, causes);
    },
  ],
  [
    "a reply that accepts, or may not",
    5,
    async (story) => {
      const { repository, random } = story;
      const pull = await open(story, cause("a"));
      const thread = await story.first(() => pull.reviewComments[0]);
      const mayWrite = random.chance(70);
      repository.collaborators.set("reviewer", mayWrite ? "write" : "read");
      await story.deliver(
        commentEvent(repository, pull, repository.reply(pull, "reviewer", "/bindwatch accept", thread)),
      );
      story.verdicts.push({
        commit: pull.head,
        conclusion: mayWrite ? "success" : "failure",
        repeats: Number(mayWrite),
      });
      story.expectComments(pull, mayWrite ? {} : cause("a"));
    },
  ],
  [
    "a library with dependents",
    4,
    async (story) => {
      story.repository.push({ ".github/bindwatch.yml": "dependents: [one, two]\ndependents-fail-on: error" });
      const takers = { "takers/a.d": story.random.chance(50) ? "void call();\n" : null };
      const causes = someCauses(story);
      const pull = await open(story, { ...causes, ...takers });
      story.verdicts.push(
        { commit: pull.head, conclusion: conclusionFor(causes) },
        { commit: pull.head, conclusion: conclusionFor(takers), name: "bindwatch dependents" },
      );
      story.expectComments(pull, { ...causes, ...takers });
    },
  ],
  [
    "a list of files that never comes, under fail-on: never",
    2,
    async (story) => {
      story.repository.push({ ".github/bindwatch.yml": "fail-on: never" });
      story.cast((line) => (line.endsWith("/files") ? "serverError" : undefined));
      story.verdicts.push({ commit: (await open(story, cause("a"))).head, conclusion: "neutral" });
    },
  ],
  [
    "an outage during a check, and then a refusal",
    4,
    async (story) => {
      let away = story.random.between(10, 27);
      story.cast(() => {
        if (story.repository.checkRuns.length === 0 || --away < -1) return undefined;
        return away < 0 ? "badCredentials" : "badGateway";
      });
      await pullRequest(story);
    },
  ],
  [
    "a source of 6 MB",
    0.2,
    async (story) => {
      const edits = {
        "causes/a.d": `void call();\n// ${"x".repeat(6.5e6)}\n`,
        ".gitattributes": "/causes export-ignore",
      };
      const pull = await open(story, edits);
      story.verdicts.push({ commit: pull.head, conclusion: "failure" });
      // GitHub shows no patch for it.
      story.expectComments(pull, cause("far"));
    },
  ],
];
