import { emptyReport, type Finding } from "../../../src/findings/report.js";
import type { Analyser } from "../../../src/github/analyser.js";
import { BlobStore } from "../../../src/github/contents/blob-store.js";
import { finding } from "../../reporters/samples.js";

export const optedIn = { ".github/bindwatch.yml": "" };

/** Lines that keep two others out of each other's hunk. */
export const filler = Array.from({ length: 10 }, (_, index) => `// ${index}\n`).join("");

/**
 * Stands in for the analysis where a test is about GitHub, so that its files can say exactly what is found:
 * a line `cause NAME;` in the head takes each line `call NAME;`. It reads every source, as the real one may.
 */
export function scripted(overrides: (name: string) => Partial<Finding> = () => ({})): Analyser {
  return async ({ listings, blobFolder }) => {
    const linesOf = (listing) => {
      const tree = new BlobStore(blobFolder).tree(listing);
      return [...listing.keys()]
        .filter((path) => path.endsWith(".d"))
        .flatMap((path) =>
          Buffer.from(tree.read(path))
            .toString()
            .split(/\r?\n/)
            .map((source, index) => ({ path, line: index + 1, source })),
        );
    };
    linesOf(listings.base);
    const lines = linesOf(listings.head);
    const findings = lines.flatMap((cause) => {
      const name = /^\s*cause (\w+);/.exec(cause.source)?.[1];
      const calls = name ? lines.filter(({ source }) => source.startsWith(`call ${name};`)) : [];
      return calls.map((call) =>
        finding({
          site: { ...call, column: 6, name },
          cause: { ...cause, side: "head" },
          causeId: name,
          fix: undefined,
          ...overrides(name),
        }),
      );
    });
    return { ...emptyReport, findings };
  };
}

/** An analysis that does not end until it is aborted or released. */
export function held(then: Analyser = scripted()) {
  const state = { started: 0, aborted: 0, release: () => {} };
  const released = new Promise<void>((resolve) => {
    state.release = resolve;
  });
  const analyse: Analyser = async (request, signal) => {
    state.started++;
    await new Promise((resolve, reject) => {
      const abort = () => {
        state.aborted++;
        reject(signal.reason);
      };
      signal.addEventListener("abort", abort);
      released.then(() => resolve(signal.removeEventListener("abort", abort)));
    });
    return then(request, signal);
  };
  return Object.assign(state, { analyse });
}
