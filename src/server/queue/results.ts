import type { Redis } from "ioredis";

/** What one job leaves for another. It may be lost, so whoever waits for it must be able to have it made again. */
export interface ResultStore {
  put(key: string, text: string): Promise<void>;
  has(key: string): Promise<boolean>;
  get(key: string): Promise<string | undefined>;
  delete(keys: readonly string[]): Promise<void>;
}

/** For what nobody came for. */
const lifetimeMs = 24 * 3600 * 1000;

export function resultsInMemory(): ResultStore {
  const results = new Map<string, { text: string; expiresAt: number }>();
  return {
    async put(key: string, text: string): Promise<void> {
      for (const [other, { expiresAt }] of results) if (expiresAt < Date.now()) results.delete(other);
      results.set(key, { text, expiresAt: Date.now() + lifetimeMs });
    },
    has: async (key) => results.has(key),
    get: async (key) => results.get(key)?.text,
    async delete(keys: readonly string[]): Promise<void> {
      for (const key of keys) results.delete(key);
    },
  };
}

export function resultsInRedis(redis: Redis, prefix: string): ResultStore {
  return {
    put: async (key, text) => void (await redis.set(prefix + key, text, "PX", lifetimeMs)),
    has: async (key) => (await redis.exists(prefix + key)) > 0,
    get: async (key) => (await redis.get(prefix + key)) ?? undefined,
    delete: async (keys) => void (await redis.del(keys.map((key) => prefix + key))),
  };
}
