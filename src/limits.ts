import { BumpError } from './error.ts';

export const MAX_FILE_BYTES = 64 * 1024 * 1024;
export const MAX_VERSION_LENGTH = 256;
export const MAX_NESTING = 1000;

/** Refuses nesting that would overflow a parser's stack. */
export function checkNesting(depth: number, offset: number): void {
  if (depth > MAX_NESTING) {
    throw new BumpError('limit', 'nesting passes the limit of 1,000 levels. Flatten it, or use --as text.', { offset });
  }
}
