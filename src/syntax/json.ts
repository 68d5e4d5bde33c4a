import { printParseErrorCode, visit } from 'jsonc-parser';
import { BumpError } from '../error.ts';
import { checkNesting } from '../limits.ts';
import type { Scalar } from './values.ts';

/** The values of a JSON or JSONC text whose paths are `wanted`. It streams, as lock files are large. */
export function jsonScalars(text: string, wanted: (path: Scalar['path'], value: unknown) => boolean): Scalar[] {
  const scalars: Scalar[] = [];
  const path: Scalar['path'] = [];
  const open = (offset: number): void => checkNesting(path.push(0), offset);
  const close = (): void => void path.pop();
  visit(
    text,
    {
      onObjectBegin: open,
      onArrayBegin: open,
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty(key) {
        path[path.length - 1] = key;
      },
      onLiteralValue(value: unknown, offset, length) {
        if (value === null || !wanted(path, value)) return;
        const quote = typeof value === 'string' ? 1 : 0;
        scalars.push({ path: [...path], value: String(value), start: offset + quote, end: offset + length - quote });
      },
      onError(code, offset) {
        const reason = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        throw new BumpError('syntax', `is not valid JSON (${reason}). Fix it and run again.`, { offset });
      },
    },
    { allowTrailingComma: true },
  );
  return scalars;
}
