import type { Logger } from "pino";
import { Probot } from "probot";
import type { Settings } from "./settings.js";

/** Probot verifies webhooks. All requests go through our own client. */
export function createProbot(settings: Settings, log: Logger): Probot {
  return new Probot({
    appId: settings.appId,
    privateKey: settings.privateKey,
    secret: settings.webhookSecret,
    baseUrl: settings.apiUrl,
    // Below this level it logs payloads and the bodies of requests.
    log: log.child({}, { level: settings.logLevel === "error" ? "error" : "warn" }),
  });
}
