/** The stated limits. docs/errors.md lists them. */
export const limits = {
  /** Just below the longest string that V8 can hold. */
  fileBytes: 500_000_000,
  nesting: 64,
  /** Per number in a game. */
  digits: 100_000,
  /** Per number in a solution or an answer: exact values are far longer than a game's numbers. */
  solutionDigits: 20_000_000,
  exponent: 10_000,
  /** Of `--digits` and of a rounded arithmetic. */
  precision: 100_000,
  /** Cells that a dense writer may fill. */
  denseCells: 50_000_000,
  /** The default size of exact values, in megabytes. */
  budgetMegabytes: 128,
} as const;
