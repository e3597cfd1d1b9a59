import { type Config, configPath } from "../config/config.js";
import { parseConfig } from "../config/parse-config.js";
import { InputError } from "../errors.js";
import type { Repository } from "./client.js";
import { unlessRefused } from "./errors.js";

/** The config at `ref`, or on the default branch; what is wrong with it; or undefined if there is none. */
export async function readConfig(
  { octokit, name }: Repository,
  ref?: string,
): Promise<Config | InputError | undefined> {
  const response = await unlessRefused([404], octokit.rest.repos.getContent({ ...name, path: configPath, ref }));
  if (!response) return undefined;
  const { data } = response;
  if (Array.isArray(data) || data.type !== "file") return new InputError(`${configPath} is not a file`);
  if (data.encoding !== "base64") return new InputError(`${configPath} is too large`);
  try {
    return parseConfig(Buffer.from(data.content, "base64"));
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
