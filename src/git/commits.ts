import { type Suggestion, strongest } from '../changelog/level.ts';
import { quote } from '../error.ts';
import type { Level } from '../version/steps.ts';
import { ask } from './repository.ts';

/** The Conventional Commits types that call for a release. */
const LEVELS = new Map<string, Level>([
  ['feat', 'minor'],
  ['fix', 'patch'],
  ['perf', 'patch'],
  ['revert', 'patch'],
]);

function suggestionOf(message: string): Suggestion[] {
  const [subject = '', type, breaking] = /^([a-z]+)(?:\([^()\n]*\))?(!)?: .*/i.exec(message) ?? [];
  if (type === undefined) return [];
  const level = breaking || /^BREAKING[ -]CHANGE: /m.test(message) ? 'major' : LEVELS.get(type.toLowerCase());
  return level ? [{ level, reason: `of the commit ${quote(subject)}` }] : [];
}

/** What the commits since the last tag of this name call for. In a subfolder, only those that touch it count. */
export async function suggestFromCommits(
  root: string,
  folder: string,
  tagName: string,
): Promise<Suggestion | undefined> {
  const pattern = tagName.replaceAll('{version}', '[0-9]*.[0-9]*.[0-9]*');
  const last = await ask(root, ['describe', '--tags', '--abbrev=0', `--match=${pattern}`]);
  const range = last === undefined ? 'HEAD' : `refs/tags/${last}..HEAD`;
  const log = await ask(folder, [
    'log',
    '-z',
    '--no-show-signature',
    '--format=%B',
    range,
    '--',
    ...(folder === root ? [] : ['.']),
  ]);
  return strongest((log ?? '').split('\0').flatMap(suggestionOf));
}
