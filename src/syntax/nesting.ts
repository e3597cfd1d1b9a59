/** Brackets of one kind inside each other. */
export const maxBracketDepth = 250;

/** Levels of syntax inside each other, where each operator of a chain and each `else if` counts as one. */
export const maxSyntaxDepth = 1500;

export const tooDeep = "nested too deeply";
