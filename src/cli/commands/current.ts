import { BumpError } from '../../error.ts';
import { requireVersion } from '../../release/agreement.ts';
import { survey } from '../../release/survey.ts';
import { isPrerelease } from '../../version/parts.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printResult } from '../output.ts';
import { isVersionArgument } from './version.ts';

export async function current({ words, options }: Invocation): Promise<void> {
  if (words.some(isVersionArgument))
    throw new BumpError('usage', 'bump current reads files and folders, not a version.');
  const version = requireVersion(await survey({ ...options, targets: words }), options.from);
  if (options.json) printJson({ version, prerelease: isPrerelease(version) });
  else printResult(version);
}
