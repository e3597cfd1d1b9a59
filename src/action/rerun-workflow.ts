import type { Repository } from "../github/client.js";
import { statusOf } from "../github/errors.js";
import type { PullSubject } from "../github/subject.js";

/**
 * A job's result cannot be changed, so after a reply the pull request's own run is repeated if it no longer agrees.
 * Gives a sentence for the log.
 */
export async function rerunIfOutdated(
  { octokit, name }: Repository,
  pull: PullSubject,
  workflow: string,
  passes: boolean,
): Promise<string> {
  try {
    const query = { ...name, workflow_id: workflow, head_sha: pull.head, event: "pull_request", per_page: 1 };
    const [run] = (await octokit.rest.actions.listWorkflowRuns(query)).data.workflow_runs;
    if (!run) return `${workflow} has no run on this commit to repeat.`;
    if (run.status !== "completed") return `${workflow} is running; repeat it if it started before the reply.`;
    if ((run.conclusion === "success") === passes) return `${workflow} need not run again.`;
    await octokit.rest.actions.reRunWorkflow({ ...name, run_id: Number(run.id) });
    return `${workflow} has been started again.`;
  } catch (error) {
    if (statusOf(error) === 404) return `There is no workflow ${workflow}; name it with the input rerun-workflow.`;
    if (statusOf(error) !== 403) throw error;
    return `The token may not start ${workflow} again, so re-run its job by hand.`;
  }
}
