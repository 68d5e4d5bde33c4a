import { checkTargets } from '../../release/check.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printResult } from '../output.ts';

export async function check({ words, options }: Invocation): Promise<number> {
  const faults = await checkTargets({ ...options, targets: words });
  if (options.json) printJson({ ok: faults.length === 0, faults });
  else if (faults.length > 0)
    printResult(faults.map(({ file, line, message }) => `${file}:${line}: ${message}`).join('\n'));
  return faults.length === 0 ? 0 : 1;
}
