/** Past any of these, the answer is unknown. */
export const evaluationLimits = {
  /** Expressions being evaluated inside one another, across declarations and instances. */
  depth: 500,
  /** Expressions evaluated for one statement or declaration of the analysed code. */
  steps: 400_000,
  /** Statements run for one compile-time call. */
  executedStatements: 20_000,
  /** Iterations of one `static foreach`. */
  unrolledIterations: 1024,
  /** Elements or characters in one compile-time array. */
  constantLength: 1 << 20,
  /** Template bodies checked inside one another for `__traits(compiles)`; deeper ones count as sound. */
  checkedBodies: 3,
  /** Instances of one template whose calls are listed. */
  listedInstances: 100,
  /** Expressions evaluated in instances: this many, and some more for each outside them. */
  instanceSteps: 150_000,
  instanceStepsPerStep: 1,
  /** Instances of one template whose calls are listed even past that. */
  firstInstances: 3,
  /** Templates followed back through the templates that use them, to find their instances. */
  instanceSearchDepth: 3,
  /** Expressions evaluated to find the instances for one set of sites. */
  instanceSearchSteps: 60_000,
  /** The same, once the instances that are wanted have been found. */
  briefSearchSteps: 2_000,
  /** Template mixins inside one another. */
  nestedMixins: 32,
  /** Templates that pass one call on to each other. */
  nestedAliases: 6,
  /** Steps along `alias this`. */
  aliasThisChain: 32,
} as const;
