import { readSync } from 'node:fs';
import { BumpError, codeOf } from '../../error.ts';
import { decompose, isPrerelease, isVersion, withoutV } from '../../version/parts.ts';
import { applySteps } from '../../version/steps.ts';
import { allowOnly, type Invocation } from '../invocation.ts';
import { printJson, printResult } from '../output.ts';
import { refuseZeros } from '../split.ts';

// Far more than any version, so that the length limit is what refuses a flood.
const MAX_INPUT_BYTES = 4096;

export const isVersionArgument = (word: string): boolean => word === '-' || isVersion(withoutV(word));

async function readInput(): Promise<string> {
  const buffer = Buffer.alloc(MAX_INPUT_BYTES);
  for (let length = 0; ; ) {
    try {
      const count = length < buffer.length ? readSync(0, buffer, length, buffer.length - length, null) : 0;
      if (count === 0) return buffer.toString(buffer[0] === 0xff ? 'utf16le' : 'utf8', 0, length).trim();
      length += count;
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') return buffer.toString('utf8', 0, length).trim();
      await new Promise((done) => setTimeout(done, 5));
    }
  }
}

/** `bump VERSION`: prints the bumped version. */
export async function bumpArgument({ words, steps: given, options }: Invocation): Promise<void> {
  const levels = words.filter((word) => /^(major|minor|patch)$/.test(word));
  const [word = '', other] = words.filter((it) => !levels.includes(it));
  const steps = [...levels.map((type) => ({ type: type as 'major' })), ...given];
  if (other !== undefined)
    throw new BumpError('usage', 'a version is bumped on its own. To give files that version, use --set VERSION.');
  refuseZeros(given);
  const hint = `To release the project as that version, use --set ${word === '-' ? 'VERSION' : word}.`;
  allowOnly(options, ['json', 'dry-run', 'strict', 'yes'], 'a version on the command line', hint);
  const written = word === '-' ? await readInput() : word;
  const previous = withoutV(written);
  decompose(previous);
  const { version } = applySteps(previous, steps);
  if (!options.json) return printResult(written.slice(0, written.length - previous.length) + version);
  printJson({
    previous,
    version,
    prerelease: isPrerelease(version),
    files: [],
    notes: null,
    tag: null,
    dryRun: options.dryRun ?? false,
    packages: [],
    released: true,
  });
}
