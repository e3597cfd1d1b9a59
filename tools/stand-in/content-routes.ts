import { commitsBetween, type Files, mergeBase, type StoredFile, sha1 } from "./commits.js";
import { repositoryJson } from "./events.js";
import { type ApiResponse, found, page, type RepositoryCall, type RepositoryRoute } from "./exchange.js";
import type { Repository } from "./repository.js";

const modes = { file: "100644", symlink: "120000", submodule: "160000" };
const ok = (body: object): ApiResponse => ({ status: 200, body });

export function contentRoutes(limits: { readonly treeEntries: number }): RepositoryRoute[] {
  const route = (pattern: RegExp, answer: RepositoryRoute["answer"]): RepositoryRoute => ({
    pattern,
    permission: "contents",
    answer,
  });
  return [
    { pattern: /^GET $/, permission: "metadata", answer: ({ repository }) => ok(repositoryJson(repository)) },
    route(/^GET \/contents\/(.+)$/, ({ repository, parameter, request }) => {
      const { files } = found(repository.find(request.url.searchParams.get("ref") ?? "main"));
      if ([...files.keys()].some((path) => path.startsWith(`${parameter}/`))) return ok([]);
      const { kind, content } = found(files.get(parameter));
      const isLarge = content.length > 1024 * 1024;
      return ok({
        type: kind,
        encoding: isLarge ? "none" : "base64",
        content: isLarge ? "" : content.toString("base64"),
      });
    }),
    route(/^GET \/git\/commits\/(\w+)$/, ({ repository, parameter }) => {
      const { sha, parents } = found(repository.commits.get(parameter));
      return ok({ sha, parents: parents.map(({ sha }) => ({ sha })) });
    }),
    route(/^GET \/git\/ref\/heads\/(.+)$/, ({ repository, parameter }) =>
      ok({ object: { sha: found(repository.refs.get(parameter)).sha } }),
    ),
    route(/^GET \/git\/matching-refs\/heads\/(.*)$/, ({ repository, parameter }) => {
      const matching = [...repository.refs].filter(([branch]) => branch.startsWith(parameter));
      return ok(matching.map(([branch, { sha }]) => ({ ref: `refs/heads/${branch}`, object: { sha } })));
    }),
    route(/^GET \/git\/blobs\/(\w+)$/, ({ repository, parameter, request }) => {
      const { content } = found(repository.blobs.get(parameter));
      const isRaw = String(request.headers.accept).includes(".raw");
      return ok(isRaw ? content : { encoding: "base64", content: content.toString("base64") });
    }),
    route(/^GET \/git\/trees\/(\w+)$/, (call) => listTree(call, limits.treeEntries)),
    route(/^GET \/compare\/(.+)$/, ({ repository, parameter, request }) => {
      const [from = "", to = ""] = parameter.split("...");
      const [base, head] = [found(repository.find(from)), found(repository.find(to))];
      const merge_base_commit = { sha: found(mergeBase(base, head)).sha };
      const all = commitsBetween(base, head).map(({ sha }) => ({ sha }));
      return page(request, all, (commits) => ({ merge_base_commit, total_commits: all.length, commits }));
    }),
    {
      pattern: /^GET \/collaborators\/([^/]+)\/permission$/,
      permission: "metadata",
      answer: ({ repository, parameter }) => ok({ permission: repository.collaborators.get(parameter) ?? "read" }),
    },
    route(/^GET \/tarball\/(.+)$/, ({ repository, parameter, request }) => {
      const location = `${request.url.origin}/codeload/${repository.fullName}/${found(repository.find(parameter)).sha}`;
      return { status: 302, headers: { location } };
    }),
  ];
}

function listTree({ repository, parameter, request }: RepositoryCall, limit: number): ApiResponse {
  const files = found(repository.commits.get(parameter)?.files ?? repository.trees.get(parameter));
  const tree = entriesOf(repository, files, "", request.url.searchParams.has("recursive"));
  return ok({ sha: parameter, tree: tree.slice(0, limit), truncated: tree.length > limit });
}

function entriesOf(repository: Repository, files: Files, prefix: string, recursive: boolean): object[] {
  const entries: object[] = [];
  const folders = new Map<string, Map<string, StoredFile>>();
  for (const [path, file] of files) {
    const [name = "", ...rest] = path.split("/");
    if (rest.length > 0) folders.set(name, (folders.get(name) ?? new Map()).set(rest.join("/"), file));
    else if (file.kind === "submodule")
      entries.push({ path: prefix + name, mode: modes.submodule, type: "commit", sha: file.id });
    else
      entries.push({
        path: prefix + name,
        mode: modes[file.kind],
        type: "blob",
        sha: file.id,
        size: file.content.length,
      });
  }
  return entries.concat(
    [...folders].flatMap(([name, inner]) => {
      const sha = sha1(
        [...inner]
          .map(([path, { id }]) => `${path} ${id}`)
          .sort()
          .join("\n"),
      );
      repository.trees.set(sha, inner);
      const below = recursive ? entriesOf(repository, inner, `${prefix}${name}/`, true) : [];
      return [{ path: prefix + name, mode: "040000", type: "tree", sha }, ...below];
    }),
  );
}
