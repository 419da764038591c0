/**
 * What went wrong, broadly: bad `input`, a well-formed game outside an `assumption`, a stated
 * `limit` passed, or an `internal` bug of ours.
 */
export type ErrorKind = 'input' | 'assumption' | 'limit' | 'internal';

/** The keys and indices that lead to a place in a JSON document. */
export type Path = readonly (string | number)[];

/** Policies under which the play can stay in `states`, which breaks an assumption. */
export interface Witness {
  readonly policy: {
    readonly min: readonly number[];
    readonly max: readonly (readonly number[])[];
  };
  readonly states: readonly number[];
}

/** The place and the evidence of an error, as far as they are known. */
export interface ErrorDetails {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly path?: Path;
  readonly witness?: Witness;
}

/** Every error that the library raises on purpose. Match on `code`; the message may be reworded. */
export class OracleError extends Error {
  override readonly name = 'OracleError';

  constructor(
    readonly kind: ErrorKind,
    readonly code: string,
    /** The cause, without the place. */
    readonly reason: string,
    readonly details: ErrorDetails = {},
  ) {
    super(describePlace(details) + reason);
  }

  toJSON(): { code: string; message: string } & ErrorDetails {
    return { code: this.code, message: this.message, ...this.details };
  }
}

function describePlace({ file, line, column, path }: ErrorDetails): string {
  const parts = [
    file,
    line === undefined ? undefined : `line ${line}`,
    column === undefined ? undefined : `column ${column}`,
    line === undefined && path?.length ? `at ${path.join('.')}` : undefined,
  ].filter((part) => part !== undefined);
  return parts.length === 0 ? '' : `${parts.join(', ')}: `;
}

export function inputError(code: string, reason: string, details?: ErrorDetails): OracleError {
  return new OracleError('input', code, reason, details);
}

export function assumptionError(code: string, reason: string, witness?: Witness): OracleError {
  return new OracleError('assumption', code, reason, witness && { witness });
}

export function limitError(code: string, reason: string, details?: ErrorDetails): OracleError {
  return new OracleError('limit', code, reason, details);
}

export function internalError(reason: string): OracleError {
  return new OracleError('internal', 'internal', `${reason}; this is a bug in policy-oracle`);
}

/** The same error with its place filled in. What it already knows of the place wins. */
export function placed(error: unknown, place: ErrorDetails): unknown {
  if (!(error instanceof OracleError) || error.code === 'timeout') return error;
  return new OracleError(error.kind, error.code, error.reason, { ...place, ...error.details });
}

/** Runs `work` and gives any error of ours the place that it lacks. */
export function at<T>(place: ErrorDetails, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, place);
  }
}

export function requireInteger(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw inputError('bad-option', `${name} must be a whole number from ${least} to ${most}`);
}
