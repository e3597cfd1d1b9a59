import { z } from "zod";

// A comment is edited in place, so its text does not say what it showed when someone replied. Its second line does.

const hex = z.string().regex(/^[\da-f]+$/);

/** Codes that were shown to the replies whose ids are above `after`, and at most `until`. */
const spanSchema = z.object({
  codes: z.array(hex),
  /** Absent from the edit that adds the codes until the next look, when all earlier replies are known. */
  after: z.number().optional(),
  until: z.number().optional(),
});

const recordSchema = z.object({
  shown: z.array(spanSchema),
  /** For each cause's topic, the places that it rests on. Absent if they are not known, or too many. */
  places: z.record(hex, z.array(hex)).optional(),
});

export type CommentRecord = z.infer<typeof recordSchema>;
type Span = z.infer<typeof spanSchema>;

/** With these, a record takes at most about 18,000 characters. Further codes must be named in the reply. */
const mostCodes = 300;
const mostSpans = 30;
const longestPlaces = 8000;

export function withRecord({ shown, places }: CommentRecord, text: string): string {
  const fits = JSON.stringify(places ?? {}).length <= longestPlaces;
  return `<!-- bindwatch:v1 record ${JSON.stringify({ shown, places: fits ? places : undefined })} -->\n${text}`;
}

/** Comments by earlier releases have none. */
export function readRecord(text: string): { readonly record?: CommentRecord; readonly text: string } {
  const [line, json] = /^<!-- bindwatch:v1 record (.*) -->\r?\n/.exec(text) ?? [];
  if (line === undefined || json === undefined) return { text };
  try {
    return { record: recordSchema.parse(JSON.parse(json)), text: text.slice(line.length) };
  } catch {
    return { record: { shown: [] }, text: text.slice(line.length) };
  }
}

export function codesShownTo({ shown }: CommentRecord, replyId: number): string[] {
  const covers = ({ after, until = replyId }: Span): boolean =>
    after !== undefined && after < replyId && replyId <= until;
  return shown.filter(covers).flatMap(({ codes }) => codes);
}

export function codesShownNow({ shown }: CommentRecord): string[] {
  return shown.filter(({ until }) => until === undefined).flatMap(({ codes }) => codes);
}

export function isPending({ shown }: CommentRecord): boolean {
  return shown.some(({ after }) => after === undefined);
}

/** The spans of a new comment, which nobody can have replied to. */
export function firstShown(codes: readonly string[]): Span[] {
  return [{ codes: codes.slice(0, mostCodes), after: 0 }];
}

/** The spans of a comment that will show these codes. `lastReply` is the id of its newest reply, or 0. */
export function nextShown(record: CommentRecord, codes: readonly string[], lastReply: number): Span[] {
  const [wanted, current] = [new Set(codes), new Set(codesShownNow(record))];
  const spans = record.shown.flatMap(({ codes, after = lastReply, until }): Span[] => {
    const [kept, ended] = [codes.filter((code) => wanted.has(code)), codes.filter((code) => !wanted.has(code))];
    // A code that is shown anew was not accepted in its earlier span, so that is of no more use.
    const closed = { codes: ended, after, until: until ?? lastReply };
    return [...(closed.until > after ? [closed] : []), ...(until === undefined ? [{ codes: kept, after }] : [])];
  });
  const room = mostCodes - spans.reduce((sum, span) => sum + span.codes.length, 0);
  const added = { codes: codes.filter((code) => !current.has(code)).slice(0, Math.max(0, room)) };
  return [...spans, added].filter((span) => span.codes.length > 0).slice(0, mostSpans);
}
