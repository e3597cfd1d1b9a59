// What action.yml runs when the job ends. The main step leaves this state only once it has been built.
if (process.env.STATE_cacheFolder) await import("../dist/action-post.js");
