import { describe, expect, it } from "vitest";
import { codeOf, readCommands } from "../../src/github/replies/command.js";
import { checkRunEvent, commentEvent, mergeGroupEvent, pushEvent } from "../../tools/stand-in/events.js";
import { finding } from "../reporters/samples.js";
import { failRequests, misbehave, requestsLike, startApp } from "./support/app.js";
import { optedIn, scripted } from "./support/scripted.js";

const command = "/bindwatch accept";
const hijack = { "lib.d": "cause f;\n" };

/** A pull request that has been checked. `targets.after` says where its calls now go. */
async function setUp(edits = hijack, files = {}) {
  const targets = { after: "lib.f" };
  const analyse = scripted(() => ({ after: { symbol: targets.after, path: "lib.d", line: 1, signature: "void f()" } }));
  const app = await startApp({ analyse });
  const repository = app.github.addRepository("octo/app", { ...optedIn, "app.d": "call f;\ncall g;\n", ...files });
  repository.collaborators.set("maintainer", "write").set("triager", "read");
  const pull = repository.openPull(edits);
  await app.check(repository, pull);
  const shown = () => repository.requiredRun(pull.head);
  const say = async (login: string, body: string, thread = undefined) => {
    const comment = repository.reply(pull, login, body, thread);
    await app.send(commentEvent(repository, pull, comment));
    return comment;
  };
  const push = (more) => {
    repository.pushToPull(pull, more);
    return app.check(repository, pull);
  };
  return { ...app, repository, pull, thread: pull.reviewComments[0], targets, shown, say, push };
}

describe("a reply in a thread", () => {
  it("by someone with write access turns the check green, also after later pushes", async () => {
    const { thread, say, shown, push } = await setUp();
    expect(thread.body).toContain(`replying \`${command}\``);
    await say("maintainer", `Meant so.\r\n${command} it is the new API`, thread);
    expect(shown()).toMatchObject({ conclusion: "success", title: "No findings; 1 accepted", annotations: [] });
    expect(shown().summary).toContain("Accepted by `maintainer`");
    expect(thread.body).toContain("**Accepted** as of");
    expect((await push({ "more.d": "call f;\n" })).conclusion).toBe("success");
  });

  it.each(["triager", "contributor"])("by a %s changes nothing, and the check says why", async (login) => {
    const { repository, thread, say } = await setUp();
    const { body } = thread;
    await say(login, command, thread);
    expect(repository.checkRuns).toMatchObject([
      { conclusion: "failure", summary: expect.stringContaining("needs write access") },
    ]);
    expect(thread.body).toBe(body);
  });

  it("does not count if the writer's access cannot be learnt", async () => {
    const { github, thread, say, shown } = await setUp();
    failRequests(github, /permission/, { status: 403, body: { message: "Resource not accessible" } });
    await say("maintainer", command, thread);
    expect(shown()).toMatchObject({ conclusion: "failure", summary: expect.stringContaining("may not ask") });
  });

  it("covers its own cause only", async () => {
    const { thread, say, shown } = await setUp({ "lib.d": "cause f;\ncause g;\n" });
    await say("maintainer", command, thread);
    expect(shown()).toMatchObject({ title: "1 error; 1 accepted", annotations: [{ start_line: 2 }] });
  });

  it("does not cover targets that the thread shows only later, until it is repeated", async () => {
    const { thread, targets, say, shown, push, check, repository, pull } = await setUp();
    await say("maintainer", command, thread);
    targets.after = "other.f";
    expect((await push({ "other.d": "" })).conclusion).toBe("failure");
    expect(thread.body).toMatch(/ open -->.*other\.f/s);
    expect((await check(repository, pull, "reopened")).conclusion).toBe("failure");
    await say("maintainer", command, thread);
    expect(shown().conclusion).toBe("success");
  });

  it("does not cover targets that were being written into the thread as it was made", async () => {
    const { github, repository, pull, thread, targets, push, check } = await setUp();
    targets.after = "other.f";
    github.interceptor = ({ method, url }, proceed) => {
      const isFirstEdit = method === "PATCH" && url.pathname.includes("comments") && pull.reviewComments.length === 1;
      if (isFirstEdit) repository.reply(pull, "maintainer", command, thread);
      return proceed();
    };
    await push({ "other.d": "" });
    expect(pull.reviewComments).toHaveLength(2);
    expect((await check(repository, pull)).conclusion).toBe("failure");
  });

  it("does not cover a finding that had gone and comes back", async () => {
    const { thread, say, push } = await setUp();
    await push({ "lib.d": "" });
    await say("maintainer", command, thread);
    expect((await push(hijack)).conclusion).toBe("failure");
  });

  it("is taken back by deleting or editing it", async () => {
    const { repository, pull, thread, say, shown, send } = await setUp();
    const first = await say("maintainer", command, thread);
    pull.reviewComments.pop();
    await send(commentEvent(repository, pull, first, "deleted"));
    expect([shown().conclusion, thread.body.includes("**Accepted**")]).toEqual(["failure", false]);

    const second = await say("maintainer", command, thread);
    expect(shown().conclusion).toBe("success");
    second.body = "On second thoughts, no.";
    const { name, payload } = commentEvent(repository, pull, second, "edited");
    await send({ name, payload: { ...payload, changes: { body: { from: command } } } });
    expect(shown().conclusion).toBe("failure");
  });

  it("is heeded at a re-run by an installation that is not sent comments", async () => {
    const { repository, pull, thread, shown, send } = await setUp();
    repository.reply(pull, "maintainer", command, thread);
    await send(checkRunEvent(repository, shown()));
    expect(shown().conclusion).toBe("success");
  });

  it("works on a comment by a release that kept no record", async () => {
    const { thread, say, shown, push } = await setUp();
    thread.body = thread.body.replace(/<!-- bindwatch:v1 record .*\n/, "");
    await say("maintainer", command, thread);
    expect(shown().conclusion).toBe("success");
    expect((await push({ NEWS: "" })).conclusion).toBe("success");
  });

  it("is waited for when the comments cannot be read for a while, so no false failure shows", async () => {
    const { repository, pull, github, thread, say, push } = await setUp();
    await say("maintainer", command, thread);
    misbehave(github, /GET .*pulls\/1\/comments/, "serverError", 20);
    await push({ NEWS: "" });
    expect(repository.runsOn(pull.head)).toMatchObject([{ conclusion: "success" }]);
  });

  it("that is no command costs no request", async () => {
    const { github, thread, say } = await setUp();
    github.requests.length = 0;
    await say("maintainer", `> ${command}\n\nShould we \`${command}\`?`, thread);
    expect(github.requests).toEqual([]);
  });
});

describe("a comment on the pull request", () => {
  it("accepts what the summary comment shows, and no thread", async () => {
    const { pull, say, shown } = await setUp(hijack, { "old.d": "cause g;\n" });
    await say("maintainer", command);
    expect(shown()).toMatchObject({ title: "1 error; 1 accepted", annotations: [{ start_line: 1 }] });
    expect(pull.comments[0].body).toContain("**Accepted** as of");
  });

  it("with no summary comment above it accepts nothing, and the check says why", async () => {
    const { say, shown } = await setUp();
    await say("maintainer", command);
    expect(shown()).toMatchObject({ conclusion: "failure", summary: expect.stringContaining("gives no code") });
  });

  it("accepts any cause by the command in the check's summary", async () => {
    const { say, shown, thread } = await setUp();
    const [named] = /\/bindwatch accept \w{20}/.exec(shown().summary);
    await say("contributor", named);
    await say("maintainer", `${command} ${"0".repeat(20)}`);
    expect(shown().conclusion).toBe("failure");
    await say("maintainer", named);
    expect([shown().conclusion, thread.body.includes("**Accepted**")]).toEqual(["success", true]);
  });

  it("is ignored on an issue", async () => {
    const { github, repository, pull, send } = await setUp();
    const { name, payload } = commentEvent(repository, pull, repository.reply(pull, "maintainer", command));
    github.requests.length = 0;
    await send({ name, payload: { ...payload, issue: { number: 1 } } });
    expect(github.requests).toEqual([]);
  });
});

describe("what was accepted", () => {
  async function accepted() {
    const started = await setUp();
    await started.say("maintainer", command, started.thread);
    return started;
  }

  it("holds in its merge group, and in those behind it", async () => {
    const { repository, pull, send } = await accepted();
    const own = repository.enqueue(pull);
    const behind = repository.enqueue(repository.openPull({ "other.d": "" }), own);
    const hijacking = repository.enqueue(repository.openPull({ "g.d": "cause g;\n" }), behind);
    const titles = [];
    for (const entry of [own, behind, hijacking]) {
      await send(mergeGroupEvent(repository, entry));
      titles.push(repository.requiredRun(repository.tip(entry)).title);
    }
    expect(titles).toEqual(["No findings; 1 accepted", "No findings; 1 accepted", "1 error; 1 accepted"]);
  });

  it("holds for its merge commit, also in a push of several", async () => {
    const { repository, pull, send } = await accepted();
    const before = repository.tip();
    repository.mergePull(pull);
    const after = repository.push({ "other.d": "" });
    await send(pushEvent(repository, before.sha, after.sha));
    expect(repository.requiredRun(after).title).toBe("No findings; 1 accepted");
  });

  it("does not hold for another pull request, or a direct push, with the same cause", async () => {
    const { repository, check, send } = await accepted();
    expect((await check(repository, repository.openPull(hijack))).conclusion).toBe("failure");
    const [before, after] = [repository.tip(), repository.push(hijack)];
    await send(pushEvent(repository, before.sha, after.sha));
    expect(repository.requiredRun(after).conclusion).toBe("failure");
  });

  it("is not looked for after a push with no finding", async () => {
    const { repository, github, send } = await accepted();
    github.requests.length = 0;
    await send(pushEvent(repository, repository.tip().sha, repository.push({ "other.d": "" }).sha));
    expect(requestsLike(github, /pulls|comments/)).toEqual([]);
  });
});

describe("a command", () => {
  const code = "0123456789abcdef0123";
  it.each([
    [command, [[]]],
    ["  /Bindwatch  ACCEPT.", [[]]],
    [`${command} ${code} ${code.toUpperCase()}, as agreed\n${command}`, [[code, code], []]],
    [`${command} see ${"a".repeat(40)}`, [[]]],
    [`\`\`\`\nx\n\`\`\`\n${command}`, [[]]],
    [`\`\`\`\n${command}\n\`\`\``, []],
    [`~~~\n${command}`, []],
    [`<!--\n${command}\n-->`, []],
    [`    ${command}`, []],
    [`Do not ${command}`, []],
    [`${command}able`, []],
  ])("is read from %j", (body, commands) => {
    expect(readCommands(body)).toEqual(commands);
  });

  it("has a code that no release may change, and that ignores positions", () => {
    const target = (symbol, line) => ({ symbol, signature: "void f()", path: "a.d", line });
    const at = (line) => codeOf(finding({ causeId: "c", before: target("a.f", line), after: target("b.f", line) }));
    expect([at(1), at(2)]).toEqual(["43c111d0f53041419207", "43c111d0f53041419207"]);
  });
});
