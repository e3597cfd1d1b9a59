// Usage: node scripts/build-release.mjs FOLDER
// Writes FOLDER/bindwatch.tgz, the package, and FOLDER/tag, the files of the release tag: that package unpacked, with
// what makes it an Action and a pre-commit hook, and with nothing left to build.
import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { extract } from "tar";

const [folder] = process.argv.slice(2);
if (!folder || (existsSync(folder) && readdirSync(folder).length > 0)) {
  console.error("Name a folder for the release that is new or empty.");
  process.exit(2);
}
const [tarball, tag] = [resolve(folder, "bindwatch.tgz"), resolve(folder, "tag")];
mkdirSync(tag, { recursive: true });

const env = { ...process.env, npm_config_pack_destination: resolve(folder) };
execSync("npm pack --silent", { env, stdio: ["ignore", "ignore", "inherit"] });
const { scripts, allowScripts, devDependencies, overrides, ...manifest } = JSON.parse(
  readFileSync("package.json", "utf8"),
);
const packed = resolve(folder, `${manifest.name}-${manifest.version}.tgz`);
renameSync(packed, tarball);

extract({ file: tarball, cwd: tag, strip: 1, sync: true });
writeFileSync(join(tag, "package.json"), `${JSON.stringify(manifest, undefined, 2)}\n`);
for (const path of ["action.yml", ".pre-commit-hooks.yaml", "scripts/action.mjs", "scripts/action-post.mjs", "docs"]) {
  cpSync(path, join(tag, path), { recursive: true });
}
// Converted line endings would no longer match the saved bytecode.
writeFileSync(join(tag, ".gitattributes"), "* -text\n");
