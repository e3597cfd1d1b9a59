import { found, page, Refusal, type RepositoryRoute } from "./exchange.js";

export const actionRoutes: readonly RepositoryRoute[] = [
  {
    pattern: /^GET \/actions\/workflows\/([^/]+)\/runs$/,
    permission: "actions",
    answer({ request, repository, parameter }) {
      const query = Object.fromEntries(request.url.searchParams);
      const ofWorkflow = repository.workflowRuns.filter(({ path }) => path === `.github/workflows/${parameter}`);
      found(ofWorkflow[0]);
      const runs = ofWorkflow.filter(
        ({ head_sha, event }) => head_sha === (query.head_sha ?? head_sha) && event === (query.event ?? event),
      );
      return page(request, runs.reverse(), (workflow_runs) => ({ total_count: runs.length, workflow_runs }));
    },
  },
  {
    pattern: /^POST \/actions\/runs\/(\d+)\/rerun$/,
    permission: "actions",
    answer({ repository, parameter }) {
      const run = found(repository.workflowRuns.find(({ id }) => id === Number(parameter)));
      if (run.status !== "completed") throw new Refusal(403, "This workflow is already running");
      Object.assign(run, { status: "queued", conclusion: null });
      return { status: 201, body: {} };
    },
  },
];
