import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { maxConfigBytes } from "../config/config.js";
import { InputError } from "../errors.js";
import { unreadable } from "../trees/disk.js";

export interface ConfigFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** The path may name a pipe or a device, so it is read once, and only to just past the size limit. */
export function readConfigFile(path: string): ConfigFile {
  const bytes = new Uint8Array(maxConfigBytes + 1);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    if (fstatSync(descriptor).isDirectory()) throw new InputError(`${path} is a folder, not a configuration file`);
    let length = 0;
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = readSync(descriptor, bytes.subarray(length));
    }
    return { path, bytes: bytes.slice(0, length) };
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
