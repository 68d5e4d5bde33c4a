import { carryOut } from '../../apply/apply.ts';
import { isCategoryWord } from '../../changelog/entries/categories.ts';
import { planAdd } from '../../commands/add.ts';
import { type ChangelogWork, planYank, readDrafts, readNotes } from '../../commands/changelog.ts';
import { withTurn } from '../../disk/turn.ts';
import { BumpError } from '../../error.ts';
import { refuseWarnings } from '../../plan/options.ts';
import { shellWord } from '../../text/shell.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, printText, report, STDOUT, tell } from '../output.ts';
import type { Options } from '../parser.ts';
import { abortOnSignal } from '../signals.ts';

/** The commands that work on the changelog alone. */

function save(plan: () => Promise<ChangelogWork>, { dryRun, quiet, strict }: Options): Promise<void> {
  return withTurn(async (turn) => {
    const cwd = process.cwd();
    if (!dryRun) await turn.take([cwd]);
    const { files, notices } = await plan();
    if (strict) refuseWarnings(notices);
    report(notices, quiet);
    if (dryRun) return (await import('../diff.ts')).printDiff(STDOUT, files);
    await carryOut({ cwd, files, version: null, exec: null, git: null }, turn, abortOnSignal());
    if (!quiet) tell(files.map(({ path, summary }) => `${path}: ${summary}`));
  });
}

export async function notes({ words: [name], options }: Invocation): Promise<void> {
  if (options.fromCommits && name?.toLowerCase() !== 'unreleased')
    throw new BumpError('usage', 'commits give only the pending notes: bump notes unreleased --from-commits');
  const result = await (options.fromCommits ? readDrafts(options) : readNotes(options, name));
  if (options.json) printJson(result);
  else printText(result.notes);
}

export async function add({ words, options }: Invocation): Promise<void> {
  const [text = '', category] = words.toReversed();
  const isCategory = /^[a-z]+$/i.test(text) && isCategoryWord(text);
  if (isCategory && category === undefined)
    throw new BumpError('usage', `usage: bump add <category> <text>, as in: bump add ${text} "What has changed."`);
  if (isCategory && category !== undefined && !isCategoryWord(category) && /[\s.]/.test(category))
    throw new BumpError('usage', `the category comes first: bump add ${text} ${shellWord(category)}`);
  await save(() => planAdd(options, category, text), options);
}

export async function yank({ words: [version = ''], options }: Invocation): Promise<void> {
  await save(() => planYank(options, version), options);
}

export async function init({ options }: Invocation): Promise<void> {
  const { planInit } = await import('../../commands/init.ts');
  await save(() => planInit(options), options);
}
