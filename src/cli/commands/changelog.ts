import type { FileChange } from '../../disk/write.ts';
import { transact } from '../../release/apply.ts';
import { planAdd, planInit, planYank, readNotes } from '../../release/changelog-file.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, report, STDERR, STDOUT, write } from '../output.ts';
import type { Options } from '../parser.ts';
import { abortOnSignal } from '../signals.ts';

/** The commands that work on the changelog alone. */

async function save(files: FileChange[], { dryRun, quiet }: Options, done: string): Promise<void> {
  if (dryRun) return (await import('../diff.ts')).printDiff(STDOUT, files);
  await transact(files, { signal: abortOnSignal() });
  if (!quiet) write(STDERR, files.map(({ path }) => `${path}: ${done}\n`).join(''));
}

export async function notes({ words: [name], options }: Invocation): Promise<void> {
  const result = await readNotes(options.file, name);
  if (options.json) printJson(result);
  else write(STDOUT, result.notes);
}

export async function add({ words: [category = '', text = ''], options }: Invocation): Promise<void> {
  await save(await planAdd(options.file, category, text), options, 'added an entry');
}

export async function yank({ words: [version = ''], options }: Invocation): Promise<void> {
  const files = await planYank(options.file, version);
  if (files.length === 0) report([{ level: 'note', message: `${version} is already yanked.` }], options.quiet);
  await save(files, options, `yanked ${version}`);
}

export async function init({ options }: Invocation): Promise<void> {
  const { files, notices } = await planInit(options.file);
  report(notices, options.quiet);
  await save(files, options, 'created');
}
