import { describe, expect, it } from "vitest";
import { noCommit } from "../../src/github/subject.js";
import { waitUntil } from "../../tools/stand-in/app-process.js";
import { checkRunEvent, checkSuiteEvent, pullRequestEvent, pushEvent } from "../../tools/stand-in/events.js";
import { startApp } from "./support/app.js";
import { optedIn, scripted } from "./support/scripted.js";

/** The pull request's last commit is harmless, so a push of it alone passes. */
async function setUp(analyse = scripted()) {
  const app = await startApp({ analyse });
  const repository = app.github.addRepository("octo/app", { ...optedIn, "app.d": "call f;\n" });
  const pull = repository.openPull({ "lib.d": "cause f;\n" });
  repository.pushToPull(pull, { NEWS: "" });
  const results = () => repository.checkRuns.map(({ name, conclusion }) => `${name}: ${conclusion}`).sort();
  return { ...app, repository, pull, results, push: pushEvent(repository, noCommit, pull.head.sha) };
}

describe("a push of a commit that is a pull request's head", () => {
  const apart = ["bindwatch (push): success", "bindwatch: failure"];

  it("does not hide the pull request's failure, however often it is delivered or run", async () => {
    const { repository, pull, push, check, send, results } = await setUp();
    await check(repository, pull);
    await send(push);
    await send(push);
    expect(results()).toEqual(apart);
    await send(checkRunEvent(repository, repository.checkRuns[1]));
    await send(checkSuiteEvent(repository, pull.head));
    expect(repository.requiredRun(pull.head).conclusion).toBe("failure");
    expect(new Set(results())).toEqual(new Set(apart));
    expect(repository.checkRuns).toHaveLength(5);
  });

  it("has the required name until the pull request is checked", async () => {
    const { repository, pull, push, check, send, results } = await setUp();
    await send(push);
    expect(results()).toEqual(["bindwatch: success"]);
    await check(repository, pull);
    expect(results()).toEqual(apart);
  });

  it("steps aside when it looked before the pull request's run was there", async () => {
    const { repository, github, pull, push, idle, results } = await setUp();
    const hold = { started: 0 };
    github.interceptor = async (request, proceed) => {
      if (request.method === "POST" && request.body?.external_id?.includes("/push/")) {
        hold.started++;
        await waitUntil("the pull request's verdict", () => repository.checkRuns[0]?.conclusion);
      }
      return proceed();
    };
    await github.webhooks.deliver(push);
    await waitUntil("the push to have looked", () => hold.started);
    await github.webhooks.deliver(pullRequestEvent(repository, pull));
    await idle();
    expect(results()).toEqual(apart);
  });

  it("keeps the required name if the pull request's check was cancelled", async () => {
    const { repository, pull, push, check, send } = await setUp();
    pull.state = "closed";
    await check(repository, pull);
    await send(push);
    expect(repository.requiredRun(pull.head).conclusion).toBe("success");
  });
});

it("a check run's details are a page of the repository", async () => {
  const { repository, pull, push, check, send } = await setUp();
  await check(repository, pull);
  await send(push);
  expect(repository.checkRuns.map(({ details_url }) => details_url)).toEqual([
    "https://github.com/octo/app/pull/1/files",
    `https://github.com/octo/app/commit/${pull.head.sha}`,
  ]);
});
