import { describe, expect, it } from "vitest";
import { InputError } from "../../src/errors.js";
import { emptyReport } from "../../src/findings/report.js";
import { waitUntil } from "../../tools/stand-in/app-process.js";
import { checkRunEvent, commentEvent, mergeGroupEvent, pullRequestEvent } from "../../tools/stand-in/events.js";
import { dependentFiles, libraryChange, libraryConfig, libraryFiles } from "../../tools/stand-in/example.js";
import { misbehave, requestsLike, startApp } from "./support/app.js";

const name = "bindwatch dependents";

async function setUp(dependents: string[], { more = "", analyse = undefined, environment = {} } = {}) {
  const app = await startApp({ analyse, environment });
  const { github } = app;
  const repository = github.addRepository("octo/shapes", { ...libraryFiles, ...libraryConfig(dependents, more) });
  const painter = github.addRepository("users/painter", dependentFiles("painter"), {});
  const pull = repository.openPull(libraryChange);
  const results = (commit = pull.head) => repository.runsOn(commit).map((run) => `${run.name}: ${run.conclusion}`);
  return { ...app, repository, painter, pull, results, shown: () => repository.requiredRun(pull.head, name) };
}

describe("with the real analysis", () => {
  it("a dependent's call is reported on the library's line, in a run of its own that does not fail", async () => {
    const { github, repository, painter, pull, check, results, shown } = await setUp(["users/painter"]);
    await check(repository, pull);
    expect(results()).toEqual(["bindwatch: success", `${name}: neutral`]);
    expect(shown().annotations).toMatchObject([{ path: "source/shapes.d", start_line: 7 }]);
    expect(pull.reviewComments).toMatchObject([{ path: "source/shapes.d", line: 7 }]);
    expect(pull.reviewComments[0].body).toContain(`/users/painter/blob/${painter.tip().sha}/source/paint.d#L10`);
    expect(requestsLike(github, /^(POST|PATCH) .*painter/)).toEqual([]);

    // The library's own check, which has no finding, leaves the comment alone.
    github.requests.length = 0;
    await check(repository, pull);
    expect(requestsLike(github, /^(POST|PATCH)|painter\/tarball/)).toEqual([]);

    repository.pushToPull(pull, { ...libraryFiles, "source/more.d": "module more;\n" });
    await check(repository, pull);
    expect(results()).toEqual(["bindwatch: success", `${name}: success`]);
    expect(pull.reviewComments).toMatchObject([{ body: expect.stringContaining("No longer reported") }]);
  });

  it("it fails by dependents-fail-on, in the merge queue too, until a reply accepts it", async () => {
    const { repository, pull, check, send, results, shown } = await setUp(["users/painter"], {
      more: "dependents-fail-on: error",
    });
    await check(repository, pull);
    const entry = repository.enqueue(pull);
    await send(mergeGroupEvent(repository, entry));
    for (const commit of [pull.head, repository.tip(entry)]) {
      expect(results(commit)).toEqual(["bindwatch: success", `${name}: failure`]);
    }
    repository.collaborators.set("owner", "admin");
    await send(
      commentEvent(repository, pull, repository.reply(pull, "owner", "/bindwatch accept", pull.reviewComments[0])),
    );
    expect(shown().conclusion).toBe("success");
    await send(checkRunEvent(repository, repository.requiredRun(repository.tip(entry), name)));
    expect(results(repository.tip(entry)).slice(2)).toEqual([`${name}: success`]);
  });

  it("a missing, private or outside one gets an entry, and the rest are checked", async () => {
    const { github, repository, pull, check, shown } = await setUp([
      "users/gone",
      "octo/secret",
      "../up",
      "users/painter",
    ]);
    github.addRepository("octo/secret", dependentFiles("confidential"), { installation: 1, private: true });
    await check(repository, pull);
    expect(shown().summary).toMatch(/gone.*not a public repository.*secret.*not a public repository.*outside/s);
    expect(JSON.stringify([repository.checkRuns, pull.reviewComments])).not.toContain("confidential");
    expect(pull.reviewComments).toHaveLength(1);
  });

  it("what the base branch has done to a dependent is not the pull request's doing", async () => {
    const { repository, check, results } = await setUp(["users/painter"]);
    const pull = repository.openPull({ "source/more.d": "module more;\n" });
    repository.push(libraryChange);
    repository.updatePull(pull);
    await check(repository, pull);
    expect(results(pull.head)).toEqual(["bindwatch: success", `${name}: success`]);
  });

  it("a download that GitHub fails to send for a while is waited for", async () => {
    const { github, repository, pull, check, shown } = await setUp(["users/painter"]);
    misbehave(github, /painter\/tarball/, "badGateway", 5);
    await check(repository, pull);
    expect(shown().title).toBe("1 error");
  });

  it("the comment stays open while its call cannot be decided, but not for a missing dependent", async () => {
    const { repository, pull, check } = await setUp(["users/painter", "users/gone"]);
    await check(repository, pull);
    const [thread] = pull.reviewComments;
    repository.pushToPull(pull, {
      "source/shapes.d": "module shapes;\nstruct Shape { int width, height; int area( }\n",
    });
    await check(repository, pull);
    expect(thread.body).toContain("Still open");
    repository.pushToPull(pull, { ...libraryFiles, "source/more.d": "module more;\n" });
    await check(repository, pull);
    expect(thread.body).toContain("No longer reported");
  });
});

describe("the jobs", () => {
  const checked = (where: string) => ({ ...emptyReport, dependents: [{ name: where, where, status: "checked" }] });

  it("run side by side after the main verdict, and one that passes a limit loses only itself", async () => {
    const started = [];
    const analyse = async ({ dependent }) => {
      if (!dependent) return emptyReport;
      started.push([dependent, app.results()[0]]);
      if (dependent !== "slow") return checked(dependent);
      await waitUntil("the others", () => started.length === 3);
      throw new InputError("The analysis took longer than the limit of 300 s");
    };
    const app = await setUp(["slow", "first", "second"], { analyse });
    await app.check(app.repository, app.pull);
    expect(started.map(([, main]) => main)).toEqual(Array(3).fill("bindwatch: success"));
    expect(app.shown().conclusion).toBe("neutral");
    expect(app.shown().summary).toMatch(/slow.*took longer.*first.*second/s);
  });

  it("are all done though they are more than are queued at once", async () => {
    const names = Array.from({ length: 11 }, (_, index) => `user${index}`);
    const seen = [];
    const analyse = async ({ dependent }) => (dependent ? seen.push(dependent) && checked(dependent) : emptyReport);
    const { repository, pull, check, shown } = await setUp(names, { analyse });
    await check(repository, pull);
    expect([seen.sort(), shown().conclusion]).toEqual([names.sort(), "success"]);
  });

  it("for an earlier base branch do not outlive those for the new one", async () => {
    let analyses = 0;
    const analyse = async ({ dependent }) => {
      if (!dependent) return emptyReport;
      if (++analyses > 1) return checked(dependent);
      await waitUntil("the later verdict", () => app.shown().conclusion);
      throw new InputError("Too late");
    };
    const app = await setUp(["a"], { analyse });
    const { github, repository, pull } = app;
    await github.webhooks.deliver(pullRequestEvent(repository, pull));
    await waitUntil("the first analysis", () => analyses);
    repository.push({ NEWS: "" }, "release");
    repository.retarget(pull, "release");
    repository.updatePull(pull);
    await app.send(pullRequestEvent(repository, pull, "edited", { base: {} }));
    expect(app.results().filter((result) => result.startsWith(name))).toEqual([`${name}: success`]);
  });

  it("are taken up by the next process", async () => {
    let hangs = 0;
    const hanging = async ({ dependent }, signal) => {
      if (!dependent) return emptyReport;
      hangs++;
      return new Promise((_, reject) => signal.addEventListener("abort", reject));
    };
    const { github, repository, pull, service, folder, results } = await setUp(["a"], { analyse: hanging });
    await github.webhooks.deliver(pullRequestEvent(repository, pull));
    await waitUntil("the dependent's analysis", () => hangs);
    await service.stop();
    const analyse = async ({ dependent }) => checked(dependent);
    await (await startApp({ github, analyse, environment: { BINDWATCH_DATA_DIR: folder } })).idle();
    expect(results()).toEqual(["bindwatch: success", `${name}: success`]);
  });

  it("are not needed for a change to no D source", async () => {
    const { repository, check, results } = await setUp(["a"], { analyse: () => Promise.reject(new Error("Analysed")) });
    const pull = repository.openPull({ NEWS: "" });
    await check(repository, pull);
    expect(results(pull.head)).toEqual(["bindwatch: success", `${name}: success`]);
  });

  it.each([
    ["", "neutral"],
    ["dependents-fail-on: error", "failure"],
  ])("that cannot be planned end, with %j, as %s", async (more, conclusion) => {
    const { github, repository, pull, check, shown } = await setUp(["a"], { more });
    misbehave(github, /git\/trees/, "serverError", 1000);
    await check(repository, pull);
    expect(shown()).toMatchObject({ conclusion, summary: expect.stringContaining("GitHub answered 500") });
  });
});
