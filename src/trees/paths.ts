/** Paths in a tree: relative, with `/`, and the empty string for the root. */

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function childOf(folder: string, name: string): string {
  return folder === "" || name === "" ? folder + name : `${folder}/${name}`;
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return folder === "" || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/"));
}

/** A folder, then each that contains it, ending with the root. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let current = folder; current !== ""; current = folderOf(current)) folders.push(folderOf(current));
  return folders;
}

export function isAbsolutePath(path: string): boolean {
  return /^(?:[\\/]|[A-Za-z]:)/.test(path);
}

const plainPath = /^\w[\w.-]*(?:\/\w[\w.-]*){0,20}$/;

/** Where a path that somebody wrote in `folder` leads; undefined if it is absolute or leaves the tree. */
export function joinWithin(folder: string, written: string): string | undefined {
  if (plainPath.test(written)) return childOf(folder, written);
  if (isAbsolutePath(written)) return undefined;
  const parts = folder === "" ? [] : folder.split("/");
  for (const part of written.split(/[\\/]/)) {
    if (part === "..") {
      if (parts.pop() === undefined) return undefined;
    } else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}
