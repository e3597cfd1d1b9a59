import { resolve } from "node:path";
import { InputError } from "../errors.js";
import type { SyntaxCache } from "../syntax/parts.js";
import { embeddedLibrary } from "./embedded/library.js";
import { findInstalledLibrary } from "./installed.js";
import { holdsRuntime, type Layout, layoutUnder } from "./layout.js";
import { libraryOfSources } from "./sources.js";
import type { StandardLibrary } from "./standard-library.js";

interface Loaded {
  readonly key: string;
  readonly cache: SyntaxCache | undefined;
  readonly library: StandardLibrary;
}

/** Enough for both sides of a compiler upgrade, with the oldest first. */
const maxLoaded = 2;
const loaded: Loaded[] = [];

function libraryAt(layout: Layout, cache: SyntaxCache | undefined): StandardLibrary {
  const key = JSON.stringify(layout);
  const known = loaded.find((it) => it.key === key && it.cache === cache);
  if (known) return known.library;
  // A checkout of Phobos has no druntime, without which nothing has a type.
  const runtime: StandardLibrary["findModule"] = (name) =>
    /^(?:object$|core\.)/.test(name) ? embeddedLibrary().findModule(name) : undefined;
  const library = libraryOfSources(layout, cache, holdsRuntime(layout.importPaths) ? undefined : runtime);
  if (loaded.push({ key, cache, library }) > maxLoaded) loaded.shift();
  return library;
}

/**
 * `choice` is a folder of sources or `embedded`; without it, an installed compiler's library is used if there is one.
 * Calls that follow each other with the same arguments share one library, and so what was parsed of it.
 */
export function loadStandardLibrary(choice?: string, cache?: SyntaxCache): StandardLibrary {
  if (choice === "embedded") return embeddedLibrary();
  const layout = choice === undefined ? findInstalledLibrary() : layoutUnder(resolve(choice));
  if (layout) return libraryAt(layout, cache);
  if (choice === undefined) return embeddedLibrary();
  throw new InputError(`${choice} is no standard library: it holds neither object.d nor std/`);
}
