import { createHash } from "node:crypto";

// Our comments stay on pull requests for good, so every later release must go on reading these.
// A marker counts only as the first line of a comment by the bot, where no quoted source can put one.

export interface Marker {
  /** A cause's fingerprint, or `summary`; after `dependentsPrefix` if it is about dependents. */
  readonly topic: string;
  readonly state: "open" | "gone";
}

export const summaryTopic = "summary";
export const dependentsPrefix = "dependents_";

export function topicOf(causeId: string): string {
  return createHash("sha256").update(causeId).digest("hex").slice(0, 20);
}

export function withMarker({ topic, state }: Marker, text: string): string {
  return `<!-- bindwatch:v1 ${topic} ${state} -->\n${text}`;
}

export function readMarker(body: string): (Marker & { readonly text: string }) | undefined {
  const [line, topic, state] = /^<!-- bindwatch:v1 (\w+) (open|gone) -->\r?\n/.exec(body) ?? [];
  if (line === undefined || topic === undefined) return undefined;
  return { topic, state: state === "open" ? "open" : "gone", text: body.slice(line.length) };
}
