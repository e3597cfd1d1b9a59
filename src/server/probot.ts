import type { Octokit } from "@octokit/rest";
import type { Logger } from "pino";
import { Probot, ProbotOctokit } from "probot";
import { z } from "zod";
import { type ClientOptions, createClient } from "../github/client.js";
import type { Metrics } from "./metrics.js";
import type { Settings } from "./settings.js";

const authenticationSchema = z.object({ token: z.string() });

/** Probot verifies webhooks, and issues and caches tokens. All requests go through our own client. */
export function createProbot(settings: Settings, log: Logger): Probot {
  // Left to itself, Probot asks github.com for a token whatever `baseUrl` says, and waits for ever.
  const { request } = createClient({ baseUrl: settings.apiUrl });
  const withOurClient = (options: { auth: object }): object => ({ ...options, auth: { ...options.auth, request } });
  return new Probot({
    appId: settings.appId,
    privateKey: settings.privateKey,
    secret: settings.webhookSecret,
    baseUrl: settings.apiUrl,
    // Below this level it logs payloads and the bodies of requests.
    log: log.child({}, { level: settings.logLevel === "error" ? "error" : "warn" }),
    Octokit: ProbotOctokit.defaults(withOurClient),
  });
}

/** Clients that act as the App. */
export class AppClients {
  private login: string | undefined;

  constructor(
    private readonly probot: Probot,
    private readonly settings: Settings,
    private readonly metrics: Metrics,
  ) {}

  asApp(signal: AbortSignal): Octokit {
    return this.client(signal, () => this.token({ type: "app" }));
  }

  /** Its token reaches no other private repository of the installation. `renew` distrusts a cached token. */
  forRepository(installationId: number, repositoryId: number, renew: boolean, signal: AbortSignal): Octokit {
    let refresh = renew;
    return this.client(signal, async () => {
      const token = await this.token({ type: "installation", installationId, repositoryIds: [repositoryId], refresh });
      refresh = false;
      return token;
    });
  }

  /** The author of our comments. */
  async botLogin(signal: AbortSignal): Promise<string> {
    if (this.login === undefined) {
      const { data } = await this.asApp(signal).rest.apps.getAuthenticated();
      if (!data?.slug) throw new Error("GitHub did not name this App");
      this.login = `${data.slug}[bot]`;
    }
    return this.login;
  }

  private client(signal: AbortSignal, token: ClientOptions["token"]): Octokit {
    return createClient({
      baseUrl: this.settings.apiUrl,
      token,
      signal,
      retryDelayMs: this.settings.retryDelayMs / 4,
      onResponse: (status) => this.metrics.githubRequests.inc({ status }),
    });
  }

  private async token(options: object): Promise<string> {
    const octokit = await this.probot.auth();
    return authenticationSchema.parse(await octokit.auth(options)).token;
  }
}
