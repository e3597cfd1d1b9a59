import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseEnv } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { readAddresses, readSettings } from "../../src/server/settings.js";
import { registerApp } from "../../src/server/setup.js";
import { waitUntil } from "../../tools/stand-in/app-process.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { serveStandIn } from "../../tools/stand-in/serve.js";
import { intercept } from "../github/support/intercept.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

const loopback = { HOST: "127.0.0.1", PORT: "0" };
const addresses = readAddresses(loopback);

/** Gives the address that it tells the operator to open. */
async function begin(options, addresses, file) {
  const said = [];
  const done = registerApp({ url: "https://bot.example/", ...options }, addresses, file, (line) => said.push(line));
  await waitUntil("the address", () => said.length > 0);
  return { done, start: new URL(/http\S+/.exec(said[0])[0].replace("localhost", "127.0.0.1")) };
}

it("goes through the manifest flow to settings that `serve` accepts", async () => {
  const github = new StandIn();
  intercept(github);
  const file = join(temporaryFolder(), ".env");
  const { start, done } = await begin({ org: "octo" }, addresses, file);

  const page = await (await fetch(start)).text();
  const attribute = (name) =>
    new RegExp(`${name}="(.*?)"`).exec(page)[1].replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  expect(attribute("action")).toBe(`https://github.com/organizations/octo/settings/apps/new${start.search}`);
  const manifest = JSON.parse(attribute("value"));
  expect(manifest).toMatchObject({
    url: "https://bot.example",
    public: false,
    hook_attributes: { url: "https://bot.example/api/github/webhooks" },
    default_permissions: { contents: "read" },
  });

  const comeBack = (query) => fetch(manifest.redirect_url + query, { redirect: "manual" });
  expect((await comeBack("?state=other&code=valid-code")).status).toBe(404);
  expect((await comeBack(`${start.search}&code=expired`)).status).toBe(502);
  expect((await comeBack(`${start.search}&code=valid-code`)).headers.get("location")).toMatch(/installations\/new$/);
  await done;
  const settings = readSettings(parseEnv(readFileSync(file, "utf8")));
  expect(settings).toMatchObject({ appId: github.app.id, webhookSecret: github.webhooks.secret });
  expect(statSync(file).mode & 0o077).toBe(0);
});

it("records an Enterprise Server with its credentials", async () => {
  const { url, appEnvironment, close } = await serveStandIn(new StandIn());
  onTestFinished(close);
  const file = join(temporaryFolder(), ".env");
  const { start, done } = await begin({}, readAddresses({ ...appEnvironment, ...loopback }), file);
  await fetch(new URL(`/created${start.search}&code=valid-code`, start), { redirect: "manual" });
  await done;
  expect(readSettings(parseEnv(readFileSync(file, "utf8"))).apiUrl).toBe(`${url}/api/v3`);
});

it("never overwrites credentials, and wants an address", async () => {
  const file = join(temporaryFolder(), ".env");
  writeFileSync(file, "APP_ID=1");
  await expect(registerApp({ url: "https://bot.example" }, addresses, file, () => {})).rejects.toThrow(
    "already exists",
  );
  await expect(registerApp({ url: "bot.example" }, addresses, file, () => {})).rejects.toThrow("--url must be");
  expect(readFileSync(file, "utf8")).toBe("APP_ID=1");
});
