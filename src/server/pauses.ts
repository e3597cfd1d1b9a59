import type { RateLimitError } from "../github/errors.js";

interface Pause {
  readonly until: number;
  readonly lengthMs: number;
}

type Scope = RateLimitError["scope"];

const mostDoublings = 6;

/** The rate limits that installations have met. GitHub may ban an App that keeps asking while it is limited. */
export class Pauses {
  private readonly pauses = new Map<string, Pause>();

  /** `firstMs` is the wait for a limit that names no time. It doubles while the limit keeps coming back. */
  constructor(private readonly firstMs: number) {}

  remainingMs(installation: number, scope: Scope): number {
    return Math.max(0, (this.pauses.get(`${installation} ${scope}`)?.until ?? 0) - Date.now());
  }

  /** Gives how long to wait. */
  meet(installation: number, { namedEnd, scope }: RateLimitError): number {
    const now = Date.now();
    for (const [key, { until, lengthMs }] of this.pauses) {
      if (now > until + Math.max(lengthMs, 60_000)) this.pauses.delete(key);
    }
    const key = `${installation} ${scope}`;
    const { until, lengthMs } = this.pauses.get(key) ?? { until: 0, lengthMs: 0 };
    if (namedEnd !== undefined) this.pauses.set(key, { until: Math.max(until, namedEnd), lengthMs });
    else if (until <= now) {
      // Jobs that were under way together meet a limit together, and that is one meeting.
      const longer = Math.min(lengthMs * 2 || this.firstMs, this.firstMs * 2 ** mostDoublings);
      this.pauses.set(key, { until: now + longer, lengthMs: longer });
    }
    return this.remainingMs(installation, scope);
  }
}
