/** The serialised parts of one text, by offset. */
export type Entry = Map<number, Buffer>;

const partHeaderLength = 8;

/** For each part its offset, its length and its bytes. */
export function encodeEntry(entry: Entry): Buffer {
  return Buffer.concat(
    [...entry].flatMap(([offset, bytes]) => {
      const header = Buffer.alloc(partHeaderLength);
      header.writeInt32LE(offset, 0);
      header.writeUInt32LE(bytes.length, 4);
      return [header, bytes];
    }),
  );
}

export function decodeEntry(bytes: Buffer | undefined): Entry {
  const entry: Entry = new Map();
  for (let at = 0; bytes && at + partHeaderLength <= bytes.length; ) {
    const start = at + partHeaderLength;
    const end = start + bytes.readUInt32LE(at + 4);
    entry.set(bytes.readInt32LE(at), bytes.subarray(start, end));
    at = end;
  }
  return entry;
}
