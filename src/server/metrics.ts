import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { JobQueue } from "./queue/queue.js";

const buckets = [0.25, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 900];

/** No label names an installation or a repository, so the series are few and tell nothing about who is served. */
export class Metrics {
  readonly registry = new Registry();
  readonly webhooks = this.counter("webhooks_total", "Verified webhooks", ["event", "result"]);
  readonly checks = this.counter("checks_total", "Completed checks", ["conclusion"]);
  readonly retries = this.counter("retries_total", "Jobs put back in the queue", ["reason"]);
  readonly abandoned = this.counter("abandoned_jobs_total", "Jobs dropped without completing their check", []);
  readonly githubRequests = this.counter("github_requests_total", "Requests to GitHub; 0 is no answer", ["status"]);
  readonly redeliveries = this.counter("redeliveries_total", "Failed webhooks that we asked for again", []);
  readonly checkSeconds = this.histogram("check_duration_seconds", "From the webhook to the completed check");
  readonly analysisSeconds = this.histogram("analysis_duration_seconds", "In the analysis process");

  /** Adds what is read at each scrape. */
  observe(queue: JobQueue, cacheBytes: () => number): void {
    const registers = [this.registry];
    collectDefaultMetrics({ register: this.registry });
    new Gauge({
      name: "bindwatch_queue_jobs",
      help: "Jobs in the queue",
      labelNames: ["state"],
      registers,
      async collect(): Promise<void> {
        const counts = await queue.counts().catch(() => ({}));
        this.reset();
        for (const [state, jobs] of Object.entries(counts)) this.set({ state }, jobs);
      },
    });
    new Gauge({
      name: "bindwatch_cache_bytes",
      help: "The size of this process's cache on disk",
      registers,
      collect(): void {
        this.set(cacheBytes());
      },
    });
  }

  private counter<Label extends string>(name: string, help: string, labelNames: readonly Label[]): Counter<Label> {
    return new Counter({ name: `bindwatch_${name}`, help, labelNames, registers: [this.registry] });
  }

  private histogram(name: string, help: string): Histogram {
    return new Histogram({ name: `bindwatch_${name}`, help, buckets, registers: [this.registry] });
  }
}
