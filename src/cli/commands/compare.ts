import { compare as precedence } from '../../version/compare.ts';
import { withoutV } from '../../version/parts.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printResult } from '../output.ts';

export function compare({ words: [a = '', b = ''], options }: Invocation): void {
  const result = precedence(withoutV(a), withoutV(b));
  if (options.json) printJson({ result });
  else printResult(String(result));
}
