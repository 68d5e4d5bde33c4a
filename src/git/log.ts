import { groupBy } from '../lists.ts';
import { git, literal } from './run.ts';

/** Reads commits with their diffs. Paths are relative to the repository's root. */

/** A run of changed lines, each without the white space around it. */
export interface Hunk {
  removed: string[];
  added: string[];
  /** The line before them. */
  above: string;
}

export interface Diff {
  status: 'added' | 'deleted' | 'changed';
  hunks: Hunk[];
}

export interface Commit {
  id: string;
  parents: string[];
  /** The author's date, as `YYYY-MM-DD`. */
  day: string;
  subject: string;
  diffs: Map<string, Diff>;
}

/** Stands for the edits in the work tree. */
export const UNCOMMITTED: Omit<Commit, 'diffs'> = { id: '', parents: [], day: '', subject: '' };

/** Looks up the commits that changed a path, in the order given. */
export function touching(commits: readonly Commit[]): (path: string) => Commit[] {
  const changes = commits.flatMap((commit) => [...commit.diffs.keys()].map((path) => ({ path, commit })));
  const byPath = groupBy(changes, ({ path }) => path);
  return (path) => byPath.get(path)?.map(({ commit }) => commit) ?? [];
}

// Whatever the user's configuration says, the output is plain, and no program of theirs is run to make it.
const SETTINGS = [
  'core.quotePath=false',
  'core.bigFileThreshold=2m',
  'log.follow=false',
  'diff.suppressBlankEmpty=false',
];
const PATCH = '--patch --unified=1 --no-renames --no-color --no-ext-diff --no-textconv --no-prefix --ignore-submodules';
const HEADER = ['--no-show-signature', '--no-notes', '--encoding=UTF-8', '--format=%x01%H%x02%P%x02%as%x02%s'];
// Git matches each changed path against each of these, so past this many it is quicker to name none.
const MAX_PATHS = 300;

function pathIn(line: string): string {
  const name = line.slice(4).replace(/\t$/, '');
  if (!name.startsWith('"')) return name;
  const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r' };
  return name.slice(1, -1).replace(/\\(.)/g, (_, mark: string) => ESCAPES[mark] ?? mark);
}

function readDiffs(patch: string): Map<string, Diff> {
  const diffs = new Map<string, Diff>();
  for (const file of patch.split('\ndiff --git ').slice(1)) {
    const lines = file.split('\n');
    const first = lines.findIndex((line) => line.startsWith('@@'));
    if (first < 2) continue;
    const [from = '', to = ''] = lines.slice(first - 2, first).map(pathIn);
    const hunks: Hunk[] = [];
    let [above, open] = ['', undefined as Hunk | undefined];
    for (const line of lines.slice(first)) {
      const [sign, text] = [line[0], line.slice(1).trim()];
      if (sign === '-' || sign === '+') {
        open ??= hunks[hunks.push({ removed: [], added: [], above }) - 1];
        open?.[sign === '-' ? 'removed' : 'added'].push(text);
      } else if (sign !== '\\') [above, open] = [sign === ' ' ? text : '', undefined];
    }
    const status = from === '/dev/null' ? 'added' : to === '/dev/null' ? 'deleted' : 'changed';
    diffs.set(status === 'deleted' ? from : to, { status, hunks });
  }
  return diffs;
}

function patchOf(root: string, command: string, args: string[]): Promise<string> {
  const settings = SETTINGS.flatMap((setting) => ['-c', setting]);
  // A partial clone would fetch each old file on its own.
  return git(root, [...settings, command, ...PATCH.split(' '), ...args], { env: { GIT_NO_LAZY_FETCH: '1' } });
}

function readCommits(output: string): Commit[] {
  return `\n${output}`
    .split('\n\x01')
    .slice(1)
    .map((text) => {
      const [id = '', parents = '', day = '', subject = ''] = (text.split('\n', 1)[0] ?? '').split('\x02');
      return { id, parents: parents.split(' ').filter(Boolean), day, subject, diffs: readDiffs(text) };
    });
}

const pathspecs = (paths: readonly string[]): string[] => [
  '--',
  ...(paths.length > MAX_PATHS ? [] : paths.map(literal)),
];

/** The commits that add or remove a line with one of these texts in these files, the newest first. */
export async function searchLog(
  root: string,
  texts: readonly string[],
  paths: readonly string[],
  flags: string[],
): Promise<Commit[]> {
  if (paths.length === 0) return [];
  const pattern = texts.map((text) => text.replace(/[.[\\()*+?{|^$]/g, '\\$&')).join('|');
  return readCommits(
    await patchOf(root, 'log', [...HEADER, '--root', `-G${pattern}`, 'HEAD', ...flags, ...pathspecs(paths)]),
  );
}

/** What differs between HEAD and the work tree, in these files or in all. */
export async function uncommitted(root: string, paths: readonly string[] = []): Promise<Map<string, Diff>> {
  return readDiffs(`\n${await patchOf(root, 'diff-index', ['HEAD', ...pathspecs(paths)])}`);
}
