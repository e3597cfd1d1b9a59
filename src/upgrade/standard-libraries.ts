import type { CheckOptions } from "../analysis/options.js";
import { fetchStandardLibrary } from "../dependencies/stdlib-release.js";
import { InputError } from "../errors.js";
import { loadStandardLibrary } from "../stdlib/load.js";
import type { StandardLibrary } from "../stdlib/standard-library.js";
import { looksLikeVersion } from "./request.js";

interface NamedLibrary {
  readonly library: StandardLibrary;
  readonly label: string;
}

/** A release is downloaded. The embedded index never stands in for one, as it would be compared with itself. */
export async function openStandardLibrary(what: CheckOptions["stdlib"], options: CheckOptions): Promise<NamedLibrary> {
  if (typeof what === "string" && looksLikeVersion(what)) {
    const release = what.replace(/^v/, "");
    const { folder, reason } = await fetchStandardLibrary(release, options.dependencies ?? {});
    if (folder === undefined) throw new InputError(`Phobos ${release} is unavailable: ${reason}`);
    return { library: loadStandardLibrary(folder, options.cache), label: release };
  }
  const library = typeof what === "object" ? what : loadStandardLibrary(what, options.cache);
  return { library, label: typeof what === "string" ? what : (library.importPaths[0] ?? "embedded") };
}
