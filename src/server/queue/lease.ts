import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";

const renewScript = `return redis.call("GET", KEYS[1]) == ARGV[1] and redis.call("PEXPIRE", KEYS[1], ARGV[2])`;
const releaseScript = `return redis.call("GET", KEYS[1]) == ARGV[1] and redis.call("DEL", KEYS[1])`;

/** The end of a lease that its holder does not use, so that a write under way lands before the next holder looks. */
const settlingShare = 1 / 3;
const renewalsPerLease = 6;

/** A key in Redis that one process holds for as long as it keeps renewing it. */
export class Lease {
  private readonly holder = randomUUID();
  private readonly held = new AbortController();
  private expiry: NodeJS.Timeout | undefined;
  private renewal: NodeJS.Timeout | undefined;

  private constructor(
    private readonly redis: Redis,
    private readonly key: string,
    private readonly leaseMs: number,
  ) {}

  /** Undefined if another holds it. */
  static async take(redis: Redis, key: string, leaseMs: number): Promise<Lease | undefined> {
    const lease = new Lease(redis, key, leaseMs);
    const askedAt = performance.now();
    if (!(await redis.set(key, lease.holder, "PX", leaseMs, "NX"))) return undefined;
    lease.extendFrom(askedAt);
    lease.renewal = setInterval(() => void lease.renew(), leaseMs / renewalsPerLease);
    return lease;
  }

  /** Aborted well before the lease can pass to another. */
  get signal(): AbortSignal {
    return this.held.signal;
  }

  giveUp(): void {
    this.held.abort();
  }

  /** Work that was cut short may have left a write on its way to GitHub, so then the lease lingers a little. */
  async release(): Promise<void> {
    clearInterval(this.renewal);
    clearTimeout(this.expiry);
    const wasCutShort = this.signal.aborted;
    this.giveUp();
    const settlingMs = Math.ceil(this.leaseMs * settlingShare);
    await this.redis
      .eval(wasCutShort ? renewScript : releaseScript, 1, this.key, this.holder, settlingMs)
      .catch(() => {});
  }

  private async renew(): Promise<void> {
    const askedAt = performance.now();
    try {
      if (await this.redis.eval(renewScript, 1, this.key, this.holder, this.leaseMs)) this.extendFrom(askedAt);
      else this.giveUp();
    } catch {
      // Redis may be back before the lease ends.
    }
  }

  /** From when we asked, because a busy process may hear the answer long after Redis gave it. */
  private extendFrom(askedAt: number): void {
    clearTimeout(this.expiry);
    if (this.signal.aborted) return;
    const remainingMs = askedAt + this.leaseMs * (1 - settlingShare) - performance.now();
    if (remainingMs > 0) this.expiry = setTimeout(() => this.giveUp(), remainingMs);
    else this.giveUp();
  }
}
