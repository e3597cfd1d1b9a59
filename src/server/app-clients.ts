import type { Octokit } from "@octokit/rest";
import type { Logger } from "pino";
import { z } from "zod";
import { type ClientOptions, createClient, type Token } from "../github/client.js";
import type { Metrics } from "./metrics.js";
import type { Settings } from "./settings.js";

const authenticationSchema = z.object({ token: z.string(), createdAt: z.string() });

/** Clients that act as the App. */
export class AppClients {
  /** Octokit's plugin issues and caches the installations' tokens through it. */
  private readonly issuer: Octokit;
  /** The repositories whose next request gets a new token. */
  private readonly distrusted = new Set<number>();
  private login: string | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly metrics: Metrics,
    private readonly log: Logger,
  ) {
    this.issuer = this.asApp();
  }

  asApp(signal?: AbortSignal): Octokit {
    const { appId, privateKey } = this.settings;
    return this.client({ app: { appId, privateKey }, signal });
  }

  /** Its token reaches no other private repository of the installation. */
  forRepository(installationId: number, repositoryId: number, signal: AbortSignal): Octokit {
    return this.client({ token: () => this.token(installationId, repositoryId), signal });
  }

  /** The token may have been revoked, or be older than a permission. A fault says nothing against it. */
  distrustToken(repositoryId: number): void {
    this.distrusted.add(repositoryId);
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

  private client(options: Pick<ClientOptions, "app" | "token" | "signal">): Octokit {
    return createClient({
      ...options,
      baseUrl: this.settings.apiUrl,
      retryDelayMs: this.settings.retryDelayMs / 4,
      onResponse: (status, err) => {
        this.metrics.githubRequests.inc({ status });
        if (err !== undefined) this.log.debug({ err }, "A request to GitHub failed");
      },
    });
  }

  private async token(installationId: number, repositoryId: number): Promise<Token> {
    const refresh = this.distrusted.delete(repositoryId);
    const request = { type: "installation", installationId, repositoryIds: [repositoryId], refresh };
    const { token, createdAt } = authenticationSchema.parse(await this.issuer.auth(request));
    return { value: token, settlesAt: Date.parse(createdAt) + this.settings.tokenLagMs };
  }
}
