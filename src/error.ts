/** Why a run was refused or failed. Programs match on these, so a code never changes its name or meaning. */
export type ErrorCode =
  | 'usage'
  | 'invalid-version'
  | 'backwards'
  | 'no-version'
  | 'ambiguous-version'
  | 'versions-disagree'
  | 'ambiguous-package'
  | 'syntax'
  | 'unsupported'
  | 'binary'
  | 'limit'
  | 'not-found'
  | 'exists'
  | 'config'
  | 'unclear-changelog'
  | 'already-released'
  | 'no-notes'
  | 'ambiguous-date'
  | 'strict'
  | 'unconfirmed'
  | 'read-failed'
  | 'write-failed'
  | 'conflict'
  | 'git'
  | 'exec-failed'
  | 'push-failed'
  | 'interrupted'
  | 'internal';

/** Pure code knows only an offset; the code that read the file turns it into a file and a line. */
export interface Position {
  offset?: number;
  file?: string;
  line?: number;
}

/** The one error class: a sentence that gives the cause, the place and the way out. */
export class BumpError extends Error {
  override readonly name = 'BumpError';
  readonly code: ErrorCode;
  readonly offset: number | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(code: ErrorCode, message: string, { offset, file, line }: Position = {}) {
    super(file === undefined ? message : `${file}${line === undefined ? '' : `:${line}`}: ${message}`);
    this.code = code;
    this.offset = offset;
    this.file = file;
    this.line = line;
  }
}

/** Something that the user should hear of, though the run goes on. */
export interface Notice {
  level: 'note' | 'warning';
  message: string;
}

/** Shows a user's value in a message: quoted, on one line and of a readable length. */
export function quote(value: unknown): string {
  if (typeof value !== 'string') return typeof value === 'object' && value !== null ? 'an object' : String(value);
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 77)}...` : value);
}

/** A system error's code, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs work whose failure is an answer too. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** A refusal that was caught, to be kept for later. Any other failure is thrown again. */
export function asRefusal(error: unknown): BumpError {
  if (error instanceof BumpError) return error;
  throw error;
}

/** Runs work, and gives its result or its refusal. */
export function faultOr<T>(work: () => T): T | BumpError {
  try {
    return work();
  } catch (error) {
    return asRefusal(error);
  }
}

export const note = (message: string): Notice => ({ level: 'note', message });
export const warning = (message: string): Notice => ({ level: 'warning', message });
