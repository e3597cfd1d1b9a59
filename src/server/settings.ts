import { createPrivateKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { z } from "zod";
import { InputError } from "../errors.js";
import { defaultTokenLagMs } from "../github/client.js";
import { checkProxies } from "../network.js";

const mebibyte = 1024 * 1024;
const whole = (least: number, most = 2_000_000): z.ZodType<number> => {
  const error = `must be a whole number from ${least} to ${most}`;
  return z.coerce.number({ error }).int({ error }).min(least, { error }).max(most, { error });
};
const webAddress = z.url({ protocol: /^https?$/, error: "must be an http or https URL" });

export const publicUrlSchema = webAddress.transform((url) => url.replace(/\/+$/, "")).default("https://github.com");

// The names without a prefix are Probot's.
const githubSchema = z.object({
  GHE_HOST: z.string().optional(),
  GHE_PROTOCOL: z.enum(["https", "http"], { error: "must be https or http" }).default("https"),
  HOST: z.string().default("localhost"),
  PORT: whole(0, 65_535).default(3000),
});

const settingsSchema = githubSchema.extend({
  APP_ID: whole(1, Number.MAX_SAFE_INTEGER).optional(),
  PRIVATE_KEY: z.string().optional(),
  PRIVATE_KEY_PATH: z.string().optional(),
  WEBHOOK_SECRET: z.string().optional(),
  LOG_LEVEL: z
    .enum(["debug", "info", "warn", "error"], { error: "must be debug, info, warn or error" })
    .default("info"),
  BINDWATCH_DATA_DIR: z.string().default("bindwatch-data"),
  BINDWATCH_REDIS_URL: z.url({ protocol: /^rediss?$/, error: "must be a redis:// or rediss:// URL" }).optional(),
  BINDWATCH_REGISTRY_URL: webAddress.optional(),
  BINDWATCH_PUBLIC_GITHUB_URL: publicUrlSchema,
  BINDWATCH_WORKER_PORT: whole(0, 65_535).optional(),
  BINDWATCH_CONCURRENCY: whole(0, 1000).default(Math.min(availableParallelism(), 4)),
  BINDWATCH_TIMEOUT_SECONDS: whole(1).default(300),
  BINDWATCH_MEMORY_MB: whole(64).default(2048),
  BINDWATCH_CACHE_MB: whole(1).default(2048),
  BINDWATCH_RETRY_DELAY_MS: whole(1).default(2000),
  BINDWATCH_TOKEN_LAG_MS: whole(0).default(defaultTokenLagMs),
  BINDWATCH_LEASE_SECONDS: whole(1).default(30),
  BINDWATCH_RECOVERY_SECONDS: whole(0).default(300),
  BINDWATCH_SHUTDOWN_SECONDS: whole(0).default(25),
});

export type Environment = Readonly<Record<string, string | undefined>>;

/** What is known before the App is registered. */
export interface Addresses {
  readonly apiUrl: string;
  readonly webUrl: string;
  readonly host: string;
  readonly port: number;
}

/** docs/deployment.md describes each. */
export interface Settings extends Addresses {
  readonly appId: number;
  readonly privateKey: string;
  readonly webhookSecret: string | undefined;
  readonly logLevel: string;
  readonly dataFolder: string;
  readonly redisUrl: string | undefined;
  readonly registryUrl: string | undefined;
  readonly publicUrl: string;
  readonly workerPort: number | undefined;
  readonly concurrency: number;
  readonly timeoutMs: number;
  readonly memoryMb: number;
  readonly cacheBytes: number;
  readonly retryDelayMs: number;
  readonly tokenLagMs: number;
  readonly leaseMs: number;
  readonly recoveryMs: number;
  readonly shutdownMs: number;
}

export function readAddresses(environment: Environment): Addresses {
  const { GHE_HOST, GHE_PROTOCOL, HOST: host, PORT: port } = parse(githubSchema, environment);
  checkProxies(environment);
  const name = GHE_HOST?.toLowerCase().replace(/^api\.(?=.+\.ghe\.com$|github\.com$)/, "") ?? "github.com";
  if (name.includes("/") || !URL.canParse(`https://${name}`)) {
    throw new InputError("GHE_HOST must be a host name, not a URL");
  }
  // Only a GitHub Enterprise Server has its API under its own name.
  if (name === "github.com" || name.endsWith(".ghe.com")) {
    return { apiUrl: `https://api.${name}`, webUrl: `https://${name}`, host, port };
  }
  const webUrl = `${GHE_PROTOCOL}://${name}`;
  return { apiUrl: `${webUrl}/api/v3`, webUrl, host, port };
}

export function readSettings(environment: Environment): Settings {
  const values = parse(settingsSchema, environment);
  if (values.APP_ID === undefined) throw new InputError("APP_ID is not set; `bindwatch setup` registers an App");
  return {
    ...readAddresses(environment),
    appId: values.APP_ID,
    privateKey: readPrivateKey(values.PRIVATE_KEY, values.PRIVATE_KEY_PATH),
    webhookSecret: values.WEBHOOK_SECRET,
    logLevel: values.LOG_LEVEL,
    dataFolder: resolve(values.BINDWATCH_DATA_DIR),
    redisUrl: values.BINDWATCH_REDIS_URL,
    registryUrl: values.BINDWATCH_REGISTRY_URL,
    publicUrl: values.BINDWATCH_PUBLIC_GITHUB_URL,
    workerPort: values.BINDWATCH_WORKER_PORT,
    concurrency: values.BINDWATCH_CONCURRENCY,
    timeoutMs: values.BINDWATCH_TIMEOUT_SECONDS * 1000,
    memoryMb: values.BINDWATCH_MEMORY_MB,
    cacheBytes: values.BINDWATCH_CACHE_MB * mebibyte,
    retryDelayMs: values.BINDWATCH_RETRY_DELAY_MS,
    tokenLagMs: values.BINDWATCH_TOKEN_LAG_MS,
    leaseMs: values.BINDWATCH_LEASE_SECONDS * 1000,
    recoveryMs: values.BINDWATCH_RECOVERY_SECONDS * 1000,
    shutdownMs: values.BINDWATCH_SHUTDOWN_SECONDS * 1000,
  };
}

function parse<T>(schema: z.ZodType<T>, environment: Environment): T {
  const { data, error } = schema.safeParse(
    Object.fromEntries(Object.entries(environment).filter(([, v]) => v?.trim())),
  );
  if (!error) return data;
  const [issue] = error.issues;
  throw new InputError(`${String(issue?.path[0])} ${issue?.message}`);
}

/** `PRIVATE_KEY` may be PEM, PEM with `\n` for its line breaks, or PEM in base64. */
function readPrivateKey(value: string | undefined, path: string | undefined): string {
  if (value === undefined && path === undefined)
    throw new InputError("Neither PRIVATE_KEY nor PRIVATE_KEY_PATH is set");
  try {
    const text = value ?? readFileSync(path ?? "", "utf8");
    const pem = text.includes("-----BEGIN") ? text.replaceAll("\\n", "\n") : Buffer.from(text, "base64");
    return createPrivateKey(pem).export({ type: "pkcs8", format: "pem" }).toString();
  } catch {
    throw new InputError(value ? "PRIVATE_KEY is not a private key" : `PRIVATE_KEY_PATH: no private key in ${path}`);
  }
}
