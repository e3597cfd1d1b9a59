export const exitCode = { passed: 0, findings: 1, couldNotRun: 2 } as const;

/** What a command prints on standard output, and how it ends. */
export interface Outcome {
  readonly output: string;
  readonly exitCode: number;
}
