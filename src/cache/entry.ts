import { createHash } from "node:crypto";

/** The serialised parts of one text, by offset. */
export type Entry = Map<number, Buffer>;

const checksumLength = 20;
const partHeaderLength = 8;

/** Covers the key too, so that an entry under another's name is refused. */
function checksum(key: string, body: Buffer): Buffer {
  return createHash("sha1").update(key).update(body).digest();
}

/** A checksum, then for each part its offset, its length and its bytes. */
export function encodeEntry(key: string, entry: Entry): Buffer {
  const body = Buffer.concat(
    [...entry].flatMap(([offset, bytes]) => {
      const header = Buffer.alloc(partHeaderLength);
      header.writeInt32LE(offset, 0);
      header.writeUInt32LE(bytes.length, 4);
      return [header, bytes];
    }),
  );
  return Buffer.concat([checksum(key, body), body]);
}

/** Bytes that are damaged in any way give an empty entry. */
export function decodeEntry(key: string, bytes: Buffer): Entry {
  const entry: Entry = new Map();
  const body = bytes.subarray(checksumLength);
  if (!checksum(key, body).equals(bytes.subarray(0, checksumLength))) return entry;
  for (let at = 0; at + partHeaderLength <= body.length; ) {
    const start = at + partHeaderLength;
    const end = start + body.readUInt32LE(at + 4);
    entry.set(body.readInt32LE(at), body.subarray(start, end));
    at = end;
  }
  return entry;
}
