import { readCurrent } from '../../commands/current.ts';
import { BumpError } from '../../error.ts';
import { isPrerelease } from '../../version/parts.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printResult, report, tell } from '../output.ts';
import { printedResult } from './bump.ts';
import { isVersionArgument } from './version.ts';

export async function current({ words, options }: Invocation): Promise<void> {
  if (words.some(isVersionArgument))
    throw new BumpError('usage', 'bump current reads files and folders, not a version.');
  const { list = false, all = false, package: names = [] } = options;
  const { version, packages, places, stays, habits, notices, remarks } = await readCurrent({
    ...options,
    targets: words,
    wantsHabits: list,
  });
  report(list ? remarks : notices, options.quiet);
  if (options.json)
    return printJson({
      version,
      prerelease: isPrerelease(version),
      ...((all || names.length > 0) && { packages }),
      ...(list && { places }),
      ...(list && habits.length > 0 && { habits }),
      ...(list && options.verbose && { stays }),
    });
  if (!list) return printResult(printedResult({ version, packages }, all || names.length > 1));
  // Standard output stays a list of places.
  if (!options.quiet) tell(habits.map(({ of, text }) => `learned: ${of}: ${text}`));
  const staying = options.verbose ? stays.map((it) => ({ ...it, why: `stays: ${it.why}` })) : [];
  const rows = [...places, ...staying].map(({ file, line, text, why }) => ({ where: `${file}:${line}`, text, why }));
  const [left, middle] = (['where', 'text'] as const).map((key) =>
    rows.reduce((most, row) => Math.max(most, Math.min(50, row[key].length)), 0),
  );
  printResult(
    rows.map(({ where, text, why }) => `${where.padEnd(left ?? 0)}  ${text.padEnd(middle ?? 0)}  ${why}`).join('\n') ||
      `${version}  the highest release tag`,
  );
}
