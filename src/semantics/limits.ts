/** Past any of these but `checkedBodies`, the answer is unknown or the code is listed as not analysed. */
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
  /** The standard library's bodies checked inside one another for `__traits(compiles)`; deeper ones are taken to compile. */
  checkedBodies: 3,
  /** Instances that make one another, as in the compiler. */
  nestedInstances: 500,
  /** The same for one template under conditions that we cannot evaluate, where nothing else would end it. */
  doubtfulRecursion: 4,
  /** Template mixins inside one another. */
  nestedMixins: 32,
  /** Templates that pass one call on to each other. */
  nestedAliases: 6,
  /** Steps along `alias this`. */
  aliasThisChain: 32,
} as const;
