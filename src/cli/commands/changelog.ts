import { isCategoryWord } from '../../changelog/entries/categories.ts';
import { BumpError } from '../../error.ts';
import { transact } from '../../release/apply.ts';
import { planAdd, planInit, planYank, readNotes, type Work } from '../../release/changelog-file.ts';
import { refuseWarnings } from '../../release/options.ts';
import { shellWord } from '../../text/shell.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printText, report, STDOUT, tell } from '../output.ts';
import type { Options } from '../parser.ts';
import { noteSignals } from '../signals.ts';

/** The commands that work on the changelog alone. */

async function save({ files, notices }: Work, { dryRun, quiet, strict }: Options): Promise<void> {
  if (strict) refuseWarnings(notices);
  report(notices, quiet);
  if (dryRun) return (await import('../diff.ts')).printDiff(STDOUT, files);
  await transact(files, noteSignals());
  if (!quiet) tell(files.map(({ path, summary }) => `${path}: ${summary}`));
}

export async function notes({ words: [name], options }: Invocation): Promise<void> {
  const result = await readNotes(options, name);
  if (options.json) printJson(result);
  else printText(result.notes);
}

export async function add({ words: [category = '', text = ''], options }: Invocation): Promise<void> {
  if (/^[a-z]+$/i.test(text) && isCategoryWord(text) && !isCategoryWord(category) && /[\s.]/.test(category))
    throw new BumpError('usage', `the category comes first: bump add ${text} ${shellWord(category)}`);
  await save(await planAdd(options, category, text), options);
}

export async function yank({ words: [version = ''], options }: Invocation): Promise<void> {
  await save(await planYank(options, version), options);
}

export async function init({ options }: Invocation): Promise<void> {
  await save(await planInit(options), options);
}
