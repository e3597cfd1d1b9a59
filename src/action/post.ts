import { saveCache } from "./saved-cache.js";

await saveCache(process.env);
