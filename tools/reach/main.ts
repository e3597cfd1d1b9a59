import { program } from "commander";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import { Repository } from "../../src/trees/git/repository.js";
import { conclude, positiveNumber, run, wholeNumber } from "../conformance/command-line.js";
import { againstExhaustive, faultsIn } from "./against-exhaustive.js";
import { distantHijack } from "./generate.js";

program.name("npm run reach --").description("Checks that the default check finds what `--exhaustive` does.");

program
  .command("generated")
  .description("plant hijacks far from their causes")
  .option("--seed <n>", "that of the first program; each next one has the next", wholeNumber, 1)
  .option("--programs <n>", "how many", positiveNumber, 500)
  .option("--print", "only print the programs, as cases")
  .action(async ({ seed, programs, print }: { seed: number; programs: number; print?: true }) => {
    const seeds = Array.from({ length: programs }, (_, index) => seed + index);
    if (print) return console.log(seeds.map(distantHijack).join("\n"));
    let passed = 0;
    for (const each of seeds) {
      const faults = await faultsIn(distantHijack(each));
      conclude(faults.map((fault) => `seed ${each}: ${fault}`));
      if (faults.length === 0) passed++;
    }
    console.log(`${passed} of ${programs} programs pass`);
  });

program
  .command("history")
  .description("check a repository's commits both ways, without the network")
  .argument("<repository>", "its folder")
  .argument("<count>", "how many first-parent commits", positiveNumber)
  .option("--head <rev>", "the newest commit", "HEAD")
  .option("--stdlib <dir>", "the standard library's sources", "embedded")
  .action(async (folder: string, count: number, { head, stdlib }: { head: string; stdlib: string }) => {
    const open = (): Repository => new Repository(folder, { offline: true });
    const options = { stdlib: loadStandardLibrary(stdlib), dependencies: { offline: true } };
    const totals = { commits: 0, expected: 0, missed: 0 };
    for (const { id, parent } of open().firstParentCommits(head, count)) {
      if (!parent) continue;
      // Opened anew each time, so that the files that it has read are let go.
      const repository = open();
      const { expected, missed } = await againstExhaustive(repository.tree(parent), repository.tree(id), options);
      console.log(`${id.slice(0, 10)} ${expected - missed.length} of ${expected}`);
      conclude(missed.map((finding) => `only the exhaustive check finds ${finding}`));
      totals.commits++;
      totals.expected += expected;
      totals.missed += missed.length;
    }
    console.log(
      `${totals.commits} commits: the default misses ${totals.missed} of ${totals.expected} certain findings`,
    );
  });

await run(program);
