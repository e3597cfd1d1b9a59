import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { open, readFile, rm, writeFile } from "node:fs/promises";
import type { RequestListener } from "node:http";
import { parse } from "yaml";
import { InputError } from "../errors.js";
import { createClient } from "../github/client.js";
import { statusOf } from "../github/errors.js";
import { packagePath } from "../package-root.js";
import { closeServer, listen, portOf, webhookPath } from "./http.js";
import type { Addresses } from "./settings.js";

export interface SetupOptions {
  /** Where GitHub will reach `bindwatch serve`. */
  readonly url: string;
  /** The organisation to own the App. Default: whoever is signed in. */
  readonly org?: string;
  /** Lets other accounts install it. */
  readonly public?: boolean;
}

/** Registers the App by GitHub's manifest flow, and writes its credentials to `file`, which must not exist. */
export async function registerApp(
  options: SetupOptions,
  addresses: Addresses,
  file: string,
  say: (line: string) => void,
): Promise<void> {
  if (!/^https?:\/\//.test(options.url) || !URL.canParse(options.url)) {
    throw new InputError("--url must be the http or https address at which GitHub can reach the server");
  }
  if (existsSync(file)) throw new InputError(`${file} already exists; move it away to register another App`);
  // GitHub shows the key only once, so a folder that we cannot write to must be found out before.
  await open(file, "wx").then(
    (handle) => handle.close().then(() => rm(file)),
    () => Promise.reject(new InputError(`cannot write ${file}`)),
  );

  const template: object = parse(await readFile(packagePath("app.yml"), "utf8"));
  const url = options.url.replace(/\/+$/, "");
  const state = randomBytes(16).toString("hex");
  const owner = options.org === undefined ? "" : `/organizations/${encodeURIComponent(options.org)}`;
  const formUrl = `${addresses.webUrl}${owner}/settings/apps/new?state=${state}`;
  let finish = (_installUrl: string): void => {};
  const finished = new Promise<string>((resolve) => {
    finish = resolve;
  });

  const listener: RequestListener = async (request, response) => {
    const { pathname, searchParams } = new URL(`http://localhost/${request.url?.slice(1)}`);
    const code = searchParams.get("code");
    if (searchParams.get("state") !== state) {
      response.writeHead(404).end("Open the address that `bindwatch setup` printed.\n");
    } else if (pathname === "/created" && code) {
      try {
        const installUrl = await saveCredentials(code, addresses, file);
        response.writeHead(302, { location: installUrl }).end(() => finish(installUrl));
      } catch (error) {
        response.writeHead(502).end(`The App's credentials could not be saved (${statusOf(error) ?? "no answer"}).\n`);
      }
    } else {
      const manifest = {
        ...template,
        url,
        public: options.public ?? false,
        hook_attributes: { url: url + webhookPath },
        redirect_url: `http://${request.headers.host}/created`,
      };
      response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(formPage(formUrl, manifest));
    }
  };

  const server = await listen(listener, addresses.host, addresses.port);
  say(`Open http://localhost:${portOf(server)}/?state=${state} to register the App with GitHub.`);
  const installUrl = await finished;
  await closeServer(server);
  say(`Wrote ${file}. Start the App with \`bindwatch serve\`, and install it at ${installUrl}`);
}

/** Gives the page that installs the App. */
async function saveCredentials(code: string, { apiUrl, webUrl }: Addresses, file: string): Promise<string> {
  const { data } = await createClient({ baseUrl: apiUrl }).rest.apps.createFromManifest({ code });
  const { host, protocol } = new URL(webUrl);
  const variables = {
    APP_ID: data.id,
    WEBHOOK_SECRET: data.webhook_secret ?? "",
    PRIVATE_KEY: Buffer.from(data.pem).toString("base64"),
    // The credentials are good for this GitHub alone, and must not be offered to another.
    ...(host !== "github.com" && { GHE_HOST: host, GHE_PROTOCOL: protocol.slice(0, -1) }),
  };
  const lines = Object.entries(variables).map(([name, value]) => `${name}=${value}\n`);
  await writeFile(file, lines.join(""), { flag: "wx", mode: 0o600 });
  return `${data.html_url}/installations/new`;
}

function formPage(formUrl: string, manifest: object): string {
  const html = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<!doctype html>
<title>Register bindwatch</title>
<body style="font-family: system-ui; max-width: 40em; margin: 3em auto">
<h1>Register bindwatch</h1>
<form method="post" action="${html(formUrl)}">
  <p>GitHub will ask you to name the App, then send you back here.</p>
  <input type="hidden" name="manifest" value="${html(JSON.stringify(manifest))}">
  <button>Continue to GitHub</button>
</form>
<pre style="white-space: pre-wrap">${html(JSON.stringify(manifest, null, 2))}</pre>
`;
}
