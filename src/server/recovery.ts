import { setTimeout as sleep } from "node:timers/promises";
import type { Octokit } from "@octokit/rest";
import type { Logger } from "pino";
import { unlessRefused } from "../github/errors.js";
import type { Metrics } from "./metrics.js";
import { handledEvents } from "./webhooks.js";

/** How long GitHub can redeliver. */
const retentionMs = 3 * 24 * 3600 * 1000;
/** Sweeps overlap, because a delivery is listed only some time after it was tried. */
const overlapMs = 10 * 60 * 1000;

/** GitHub never repeats a webhook by itself, so this asks for those that failed: at once, then at intervals. */
export async function keepRecovering(
  app: Octokit,
  intervalMs: number,
  { signal, metrics, log }: { signal: AbortSignal; metrics: Metrics; log: Logger },
): Promise<void> {
  let since = 0;
  while (!signal.aborted) {
    try {
      const { deliveries, started } = await redeliverFailed(app, since);
      since = started - overlapMs;
      metrics.redeliveries.inc(deliveries);
      if (deliveries > 0) log.info({ deliveries }, "Asked GitHub to repeat failed webhooks");
    } catch (err) {
      if (!signal.aborted) log.warn({ err }, "Could not look for failed webhooks");
    }
    await sleep(intervalMs, undefined, { signal }).catch(() => {});
  }
}

/** Gives the number that it asked for, and when it began. Times are by GitHub's clock, which ours may not match. */
async function redeliverFailed(app: Octokit, since: number): Promise<{ deliveries: number; started: number }> {
  let started = 0;
  const failed = new Map<string, string>();
  const succeeded = new Set<string>();
  for await (const { data, headers } of app.paginate.iterator(app.rest.apps.listWebhookDeliveries, { per_page: 100 })) {
    started ||= Date.parse(headers.date ?? "") || Date.now();
    const recent = data.filter(
      ({ delivered_at }) => Date.parse(delivered_at) >= Math.max(since, started - retentionMs),
    );
    for (const { id, guid, status_code, event, action } of recent) {
      if (status_code >= 200 && status_code < 300) succeeded.add(guid);
      // The ids exceed 2^53, so they arrive as big integers and must never become numbers.
      else if (handledEvents[event]?.includes(action)) failed.set(guid, String(id));
    }
    if (recent.length < data.length) break;
  }
  const oldestFirst = [...failed].filter(([guid]) => !succeeded.has(guid)).reverse();
  for (const [, id] of oldestFirst)
    await unlessRefused([400, 404, 422], app.request(`POST /app/hook/deliveries/${id}/attempts`));
  return { deliveries: oldestFirst.length, started };
}
