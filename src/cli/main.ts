#!/usr/bin/env node
import { loadBundle } from "./load-bundle.js";

// The App needs ES modules, which the bundle cannot import, so it is built as a file of its own.
const loadServer = (): Promise<typeof import("../server/commands.js")> =>
  import(new URL("server.js", import.meta.url).href);

process.exitCode = await loadBundle().run(process.argv.slice(2), loadServer);
