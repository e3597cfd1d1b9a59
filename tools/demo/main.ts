import { runExample } from "./run-example.js";

function show(heading: string, text: string): void {
  console.log(`\n${heading}\n${"=".repeat(heading.length)}\n${text.trimEnd()}`);
}

const { patch, comment, run } = await runExample(console.log);
show(`The pull request changes ${comment.path}`, patch);
show(`Review comment by ${comment.user.login} on ${comment.path}:${comment.line}`, comment.body);
show(`Check run "${run.name}": ${run.conclusion}, "${run.title}"`, run.summary ?? "");
for (const { path, start_line, annotation_level, title, message } of run.annotations) {
  show(`Annotation at ${path}:${start_line}: ${annotation_level}, "${title}"`, message);
}
