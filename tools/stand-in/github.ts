import { generateKeyPairSync, randomUUID, verify } from "node:crypto";
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { z } from "zod";
import { packagePath } from "../../src/package-root.js";
import { actionRoutes } from "./action-routes.js";
import { checkRoutes } from "./check-routes.js";
import { type Edits, tarball } from "./commits.js";
import { contentRoutes } from "./content-routes.js";
import {
  type ApiRequest,
  type ApiResponse,
  found,
  type Permissions,
  page,
  Refusal,
  type Token,
  validated,
} from "./exchange.js";
import { pullRoutes } from "./pull-routes.js";
import { Registry } from "./registry.js";
import { Repository, type RepositoryOptions } from "./repository.js";
import { WebhookSender } from "./webhook-sender.js";

/** May answer in GitHub's place, or change or delay its answer. */
export type Interceptor = (request: ApiRequest, proceed: () => ApiResponse) => ApiResponse | Promise<ApiResponse>;

const keys = generateKeyPairSync("rsa", {
  modulusLength: 2048,
  publicKeyEncoding: { type: "spki", format: "pem" },
  privateKeyEncoding: { type: "pkcs1", format: "pem" },
});
const appPermissions: Permissions = parse(readFileSync(packagePath("app.yml"), "utf8")).default_permissions;
const actionsAppId = 15_368;

/** The part of GitHub's REST API that bindwatch uses, in memory. The App has only the permissions of app.yml. */
export class StandIn {
  readonly app = { id: 4242, slug: "bindwatch", privateKey: keys.privateKey };
  readonly webhooks = new WebhookSender();
  readonly registry = new Registry();
  readonly limits = { treeEntries: 100_000 };
  /** Faults that last. `faults.ts` has those of one request, for the interceptor. */
  readonly conditions = {
    /** How long a new token is unknown, and what it is answered meanwhile. */
    tokenLagMs: 0,
    tokenLagStatus: 401,
    /** How far GitHub's clock is ahead of this machine's. */
    clockAheadMs: 0,
  };
  /** Every request to the API, in order. */
  readonly requests: ApiRequest[] = [];
  interceptor: Interceptor = (_request, proceed) => proceed();
  private readonly repositories = new Map<string, Repository>();
  private readonly tokens = new Map<string, Token>();
  private readonly routes = [...contentRoutes(this.limits), ...checkRoutes, ...pullRoutes, ...actionRoutes];

  addRepository(fullName: string, files: Edits, options: RepositoryOptions = { installation: 1 }): Repository {
    const repository = new Repository(fullName, files, options);
    this.repositories.set(fullName, repository);
    return repository;
  }

  /** A workflow's `GITHUB_TOKEN`. */
  workflowToken(repository: Repository, permissions: Permissions): string {
    const covers = (other: Repository): boolean => other === repository;
    return this.issue({
      login: "github-actions[bot]",
      appId: actionsAppId,
      covers,
      permissions: { metadata: "read", ...permissions },
    });
  }

  async handle(request: ApiRequest): Promise<ApiResponse> {
    const [, name = "", sha = ""] = /^\/codeload\/(.+)\/(\w+)$/.exec(request.url.pathname) ?? [];
    const download = this.repositories.get(name)?.commits.get(sha);
    if (download) return { status: 200, headers: { "content-type": "application/x-gzip" }, body: tarball(download) };

    this.requests.push(request);
    const [, archived = "", ref] = /^\/([^/]+\/[^/]+)\/archive\/(.+)\.tar\.gz$/.exec(request.url.pathname) ?? [];
    if (ref !== undefined) return this.publicArchive(archived, decodeURIComponent(ref));
    const answer = await this.interceptor(request, () => {
      try {
        return this.answer(request, decodeURIComponent(request.url.pathname.replace(/^\/api\/v3/, "")));
      } catch (error) {
        if (error instanceof Refusal) return { status: error.status, body: { message: error.message } };
        throw error;
      }
    });
    return { ...answer, headers: { date: new Date(this.now()).toUTCString(), ...answer.headers } };
  }

  /** The site's download, which needs no token. */
  private publicArchive(fullName: string, ref: string): ApiResponse {
    const repository = this.repositories.get(fullName);
    const commit = repository?.options.private ? undefined : repository?.find(ref);
    return commit ? { status: 302, headers: { location: `/codeload/${fullName}/${commit.sha}` } } : { status: 404 };
  }

  private now(): number {
    return Date.now() + this.conditions.clockAheadMs;
  }

  private answer(request: ApiRequest, path: string): ApiResponse {
    const credential = String(request.headers.authorization).replace(/^(bearer|token) /i, "");
    if (path === "/app" || path.startsWith("/app/"))
      return this.answerApp(request, `${request.method} ${path}`, credential);
    if (request.method === "POST" && path === "/app-manifests/valid-code/conversions") {
      const html_url = `${request.url.origin}/apps/${this.app.slug}`;
      return {
        status: 201,
        body: { id: this.app.id, pem: keys.privateKey, webhook_secret: this.webhooks.secret, html_url },
      };
    }

    const token = this.tokens.get(credential);
    if (!token) throw new Refusal(401, "Bad credentials");
    if (Date.now() < token.knownFrom) throw new Refusal(this.conditions.tokenLagStatus, "Bad credentials");
    const [, name = "", rest = ""] = /^\/repos\/([^/]+\/[^/]+)(.*)$/s.exec(path) ?? [];
    const repository = found(this.repositories.get(name));
    if (repository.options.private && !token.covers(repository)) throw new Refusal(404, "Not Found");
    const line = `${request.method} ${rest}`;
    const route = found(this.routes.find(({ pattern }) => pattern.test(line)));
    const granted = token.covers(repository) ? token.permissions[route.permission] : undefined;
    const isAllowed = request.method === "GET" ? granted || !repository.options.private : granted === "write";
    if (!isAllowed) throw new Refusal(403, "Resource not accessible by integration");
    return route.answer({ request, repository, token, parameter: route.pattern.exec(line)?.[1] ?? "" });
  }

  private answerApp(request: ApiRequest, line: string, jwt: string): ApiResponse {
    const [header, claims, signature = ""] = jwt.split(".");
    if (!verify("sha256", Buffer.from(`${header}.${claims}`), keys.publicKey, Buffer.from(signature, "base64url"))) {
      throw new Refusal(401, "A JSON web token could not be decoded");
    }
    this.checkTimes(JSON.parse(Buffer.from(claims ?? "", "base64url").toString()));
    if (line === "GET /app") return { status: 200, body: { id: this.app.id, slug: this.app.slug } };
    if (line === "GET /app/hook/deliveries") {
      return page(request, this.webhooks.deliveries.toReversed(), (deliveries) =>
        deliveries.map(({ id, guid, event, deliveredAt, status }) => ({
          id,
          guid,
          event: event.name,
          action: event.payload.action ?? null,
          delivered_at: new Date(deliveredAt.getTime() + this.conditions.clockAheadMs),
          status_code: status,
        })),
      );
    }
    const [, deliveryId] = /^POST \/app\/hook\/deliveries\/(\d+)\/attempts$/.exec(line) ?? [];
    if (deliveryId !== undefined) {
      const { event, guid } = found(this.webhooks.deliveries.find(({ id }) => id === BigInt(deliveryId)));
      void this.webhooks.deliver(event, guid);
      return { status: 202, body: {} };
    }
    return this.issueInstallationToken(
      request,
      Number(/^POST \/app\/installations\/(\d+)\/access_tokens$/.exec(line)?.[1]),
    );
  }

  private checkTimes({ iat, exp }: { iat: number; exp: number }): void {
    const now = this.now() / 1000;
    const refuse = (claim: string, fault: string): never => {
      throw new Refusal(401, `${claim} ${fault}`);
    };
    const [issued, expires] = ["'Issued at' claim ('iat')", "'Expiration time' claim ('exp')"];
    if (iat > now) refuse(issued, "must be an Integer representing the time that the assertion was issued");
    if (exp > now + 600) refuse(expires, "is too far in the future");
    if (exp <= now)
      refuse(expires, "must be a numeric value representing the future time at which the assertion expires");
  }

  private issueInstallationToken(request: ApiRequest, installation: number): ApiResponse {
    found([...this.repositories.values()].find(({ options }) => options.installation === installation));
    const scope = validated(
      z.object({ repository_ids: z.array(z.int()).optional() }).optional(),
      request,
    )?.repository_ids;
    const token = this.issue({
      login: `${this.app.slug}[bot]`,
      appId: this.app.id,
      permissions: appPermissions,
      covers: ({ id, options }) => options.installation === installation && (scope?.includes(id) ?? true),
    });
    const expires_at = new Date(this.now() + 3600_000);
    return { status: 201, body: { token, expires_at, permissions: appPermissions, repository_selection: "selected" } };
  }

  private issue(token: Omit<Token, "knownFrom">): string {
    const credential = `ghs_${randomUUID().replaceAll("-", "")}`;
    this.tokens.set(credential, { ...token, knownFrom: Date.now() + this.conditions.tokenLagMs });
    return credential;
  }
}
