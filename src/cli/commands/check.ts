import { checkTargets } from '../../commands/check.ts';
import { refuseWarnings } from '../../plan/options.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printResult, report } from '../output.ts';

export async function check({ words, options }: Invocation): Promise<number> {
  const { faults, notices } = await checkTargets({ ...options, targets: words });
  if (options.strict && faults.length === 0) refuseWarnings(notices);
  report(notices, options.quiet);
  if (options.json) printJson({ ok: faults.length === 0, faults });
  else if (faults.length > 0)
    printResult(faults.map(({ file, line, message }) => `${file}:${line}: ${message}`).join('\n'));
  return faults.length === 0 ? 0 : 1;
}
