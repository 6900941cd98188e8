/** An exact number. A double means its shortest decimal spelling; a string may be `"8.4"`, `"1e-3"` or `"1/3"`. */
export type Num = number | bigint | string;

/** An array or a typed array of numbers. */
export type Numbers = ArrayLike<Num>;

export type Op = "<=" | ">=" | "=" | "<" | ">";

/** The constraint `Σ coefficients[i] × x[i]  op  rhs`. */
export interface Row {
  coefficients: Numbers;
  op: Op;
  rhs: Num;
}

/** `"zero"` counts a cell that is not a number as 0, and `"exclude"` never chooses its row. */
export type Missing = "zero" | "exclude";

/** A string in place of a list is read as the page's field is. */
export interface Problem {
  coefficients: Numbers | string;
  /** Repeats are allowed, and so are `"choose 5"`, `"choose 2..5"` and `"choose any"`. The default is 1, …, n. */
  elements?: Numbers | string;
  /** Whether there may be more elements than positions, so that some are left over. */
  partial?: boolean;
  /** Rows of coefficients, or formulas such as `"2x1 - x3 <= 5"`, `"design < build"` and `"x1 != 3"`. */
  constraints?: readonly (Row | string)[] | string;
  /** The default is `"min"`. */
  sense?: "min" | "max";
  /** Labels of the positions. The default is x1, …, xn. */
  names?: readonly string[];
  /** Further facts about the positions, by header, for constraints such as `"sum(cost, role = GK) <= 20"`. */
  columns?: Readonly<Record<string, Numbers>>;
  /** What to do with a cell that is used as a number and is not one. Without this key, such a cell is an error. */
  missing?: Missing;
  /** The decimal mark in columns that also hold text. `parse` sets it when only the rest of the file shows it. */
  decimal?: "." | ",";
  /** The columns that `parse` made the coefficients, the elements or the names, so that rules can still use them. */
  roleColumns?: Readonly<Record<string, Numbers>>;
  /**
   * Formulas that hold as well as `constraints`. `parse` uses this for placements, and when the rules expand to over 1
   * 000 rows.
   */
  moreConstraints?: readonly string[];
  /** Texts that the page shows above the problem. They change no answer. */
  title?: string;
  note?: string;
}

/** A problem with names needs no coefficients: they are then all 0. */
export interface Puzzle extends Omit<Problem, "coefficients"> {
  coefficients?: undefined;
  names: readonly string[];
}

/**
 * A problem of giving each row of a matrix a column. `x[i]` is the number of row i's column, counted from 1, or 0 for
 * none.
 */
export interface MatrixProblem extends Omit<Problem, "coefficients" | "elements" | "partial"> {
  /** A row for each position. `null` forbids a pairing. */
  costs: readonly ArrayLike<Num | null>[];
  /** A label for each column, for rules such as `"Ash != Monday"`. */
  elementNames?: readonly string[];
  /** How many rows may take each column. The default is 1. */
  capacities?: number | ArrayLike<number>;
  coefficients?: undefined;
  elements?: undefined;
}

export type AnyProblem = Problem | Puzzle | MatrixProblem;

/** A problem with every number as an exact string, and every constraint as a row. */
export interface ParsedProblem extends Problem {
  coefficients: string[];
  elements: string[];
  constraints: { coefficients: string[]; op: Op; rhs: string }[];
  sense: "min" | "max";
  names?: string[];
  /** A column of numbers has exact strings, and any other its labels. */
  columns?: Record<string, string[]>;
  roleColumns?: Record<string, string[]>;
  moreConstraints?: string[];
}

/** The same for a matrix. A link or a JSON file may hold one, so test what those give with `"costs" in problem`. */
export interface ParsedMatrix extends Omit<ParsedProblem, "coefficients" | "elements" | "partial"> {
  costs: (string | null)[][];
  elementNames?: string[];
  capacities?: number[];
}

/** A rule as it was understood. */
export interface Rule {
  /** The line that it was typed on, or its place in the list, counted from 1. */
  line: number;
  text: string;
  /** The `budget` of `budget: sum(Salary) <= 50k`. */
  label: string | null;
  /** What it means, in plain English. */
  sentence: string;
  /** A note on what may have been meant instead. */
  hint: string | null;
}

export interface Permutation {
  x: number[];
  /** The double nearest to L(x). */
  value: number;
  /** L(x) as a plain decimal, or as a reduced fraction where the decimal does not end. */
  exact: string;
}

export interface RankedPermutation extends Permutation {
  /** Counted from 1. It is null in a listing that starts `after` a permutation. */
  rank: number | null;
}

export interface Batch {
  values: Float64Array;
  /** The permutations, one after another. It is null with `valuesOnly`. */
  x: Float64Array | null;
}

/** `bound` is proven: no feasible solution has a better `value`. */
export type Solution =
  | { status: "optimal"; best: Permutation; bound: number }
  | { status: "infeasible"; best: null; bound: null }
  | { status: "stopped"; best: Permutation | null; bound: number };

/** A fraction of all feasible solutions. */
export interface Share {
  value: number;
  /** A 95% interval. Both ends equal `value` where that is exact. */
  low: number;
  high: number;
  /** The logarithm to base 10 of the fraction, which can be too small for a double. */
  log10: number;
  /** The number of solutions. It is null unless the fraction is exact. */
  count: bigint | null;
}

export interface Standing {
  /** The solutions with a strictly better L. */
  better: Share;
  /** Those, and the solutions that tie: the one-sided p-value of a permutation test. */
  asGood: Share;
  /**
   * The solutions at least as far from the mean of L, on either side: the two-sided p-value. It is null under
   * constraints or forbidden cells.
   */
  asExtreme: Share | null;
}

export interface Options {
  /** The default is 30 000. In a generator it holds for each step. */
  timeLimitMs?: number;
}

/**
 * The order among solutions that have the same value: the fixed order that ranks refer to, or whichever is quickest.
 */
export type Ties = "ordered" | "any";

export interface SolveOptions extends Options {
  /** The default is `"ordered"`. `"any"` can be far quicker under constraints, and cannot be combined with `after`. */
  ties?: Ties;
}

export interface ListingOptions extends SolveOptions {
  /** The most solutions to list. */
  limit?: number;
  /** Starts at the solution after this permutation. */
  after?: Numbers;
  /** Ends after the last solution whose L is no worse than this. */
  until?: Num;
  /** Ends after the last solution whose L is within this distance of the best. `"5%"` is relative to the best L. */
  within?: Num;
}

export interface BatchOptions extends ListingOptions {
  /** The number of solutions in a batch. There are fewer in the last one, and in one whose time ran out. */
  size?: number;
  valuesOnly?: boolean;
}

export interface CountOptions extends Options {
  atLeast?: Num;
  atMost?: Num;
}

export interface ParseOptions {
  /** The encoding of bytes that are not Unicode, as `TextDecoder` names it, such as `"windows-1251"`. */
  encoding?: string;
  /** The header of the column that holds the coefficients. The default is `"coefficient"`. */
  coefficients?: string;
  /** The header of the column that holds the elements. The default is `"element"`, if there is one. */
  elements?: string;
  /**
   * The header of the column that holds the names, or several to join with " · ". The default is `"name"`, if there is
   * one.
   */
  names?: string | readonly string[];
  /** Reads the table as a matrix of costs: every column but the names, or those listed. A blank cell is `null`. */
  matrix?: boolean | readonly string[];
  /**
   * What to do with a row whose coefficient is not a number: count that as 0, or drop the row. The problem keeps it.
   */
  missing?: Missing;
  /** The decimal mark, which settles numbers that have two readings, such as `1.250`. */
  decimal?: "." | ",";
  /** Whether rows that seem to hold the totals of the others do, and are left out. */
  totals?: boolean;
}

export type ErrorCode = "input" | "limit" | "time";

/** What every call throws. Its message says what went wrong and how to fix it. */
export class PermrankError extends Error {
  constructor(failure: {
    code: ErrorCode;
    field: string;
    line?: number | null;
    span?: [number, number] | null;
    message: string;
  });
  readonly code: ErrorCode;
  /** The field, option or argument at fault. */
  readonly field: string;
  /** The line of that field or file, or the place in the list of constraints, counted from 1. */
  readonly line: number | null;
  /** The start and the end of the characters at fault, in the text of that field or of that item of the list. */
  readonly span: [number, number] | null;
}

/**
 * `WebAssembly.Memory`, in a project that has that type. It comes with the DOM library, which this package does not
 * need.
 */
export type WasmMemory = typeof globalThis extends { WebAssembly: { Memory: { prototype: infer Memory } } }
  ? Memory
  : { readonly buffer: ArrayBuffer };

/**
 * Loads the engine. Await it once before any other call.
 * @param source The wasm, as its address, a `URL`, a `Response`, its bytes or a `WebAssembly.Module`. By default it is
 *   loaded from beside this module.
 */
export default function init(source?: string | object): Promise<{ memory: WasmMemory }>;
export { init };

/** Lists the feasible permutations in order, lazily. */
export function enumerate(problem: AnyProblem, options?: ListingOptions): Generator<RankedPermutation, void, undefined>;

/** Lists them as flat arrays, which is quicker. The arrays are the caller's to keep. */
export function batches(problem: AnyProblem, options?: BatchOptions): Generator<Batch, void, undefined>;

/** The best solution, or a proof that there is none, or what is known when the time runs out. */
export function solve(problem: AnyProblem, options?: SolveOptions): Solution;

/** The solution after `x`, or null if that is the last. */
export function next(problem: AnyProblem, x: Numbers, options?: Options): Permutation | null;

/** The solution before `x`, or null if that is the first. */
export function previous(problem: AnyProblem, x: Numbers, options?: Options): Permutation | null;

/** The rank of `x`, counted from 1. */
export function rankOf(problem: AnyProblem, x: Numbers, options?: Options): bigint;

/** The solution at `rank`, or null if the listing is shorter. */
export function at(problem: AnyProblem, rank: Num, options?: Options): Permutation | null;

/** The number of solutions whose L lies in the closed range. */
export function count(problem: AnyProblem, options?: CountOptions): bigint;

/**
 * The fraction of the solutions whose L lies in the closed range. It is exact if that is cheap, and otherwise
 * estimated.
 */
export function share(problem: AnyProblem, options?: CountOptions): Share;

/** How good `x` is. Each fraction is exact if that is cheap, and otherwise estimated. */
export function standing(problem: AnyProblem, x: Numbers, options?: Options): Standing;

/** Reads a problem, a link, or the text or bytes of a JSON, CSV, TSV or Markdown file. */
export function parse(input: MatrixProblem, options?: ParseOptions): ParsedMatrix;
export function parse(
  input: string | Uint8Array | ArrayBuffer,
  options: ParseOptions & { matrix: true | readonly string[] },
): ParsedMatrix;
export function parse(
  input: Problem | Puzzle | string | Uint8Array | ArrayBuffer,
  options?: ParseOptions,
): ParsedProblem;

/** Each rule of the problem, read back as a sentence. */
export function readBack(problem: AnyProblem): Rule[];

/**
 * The fragment of a link to the problem, starting with `#`. With `compact` it is compressed. A number is ignored, for
 * `map`.
 */
export function toLink(problem: AnyProblem, options?: { compact?: boolean } | number): string;
