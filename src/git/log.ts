import type { Commit, Diff, Hunk } from '../commits/patch.ts';
import { git, literal } from './run.ts';

/** Reads commits with their diffs. Paths are relative to the repository's root. */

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

const SIDES = new Map<string, keyof Hunk>([
  ['-', 'removed'],
  ['+', 'added'],
]);

function pathIn(line: string): string {
  const name = line.slice(4).replace(/\t$/, '');
  if (!name.startsWith('"')) return name;
  const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r' };
  return name.slice(1, -1).replace(/\\(.)/g, (_, mark: string) => ESCAPES[mark] ?? mark);
}

function readHunks(lines: readonly string[]): Hunk[] {
  const hunks: Hunk[] = [];
  let open: Hunk | undefined;
  for (const line of lines) {
    const side = SIDES.get(line.charAt(0));
    // Any other line ends the run, but for "\ No newline at end of file".
    if (!side && !line.startsWith('\\')) open = undefined;
    if (!side) continue;
    if (!open) {
      open = { removed: [], added: [] };
      hunks.push(open);
    }
    open[side].push(line.slice(1).trim());
  }
  return hunks;
}

function readDiffs(patch: string): Diff[] {
  return patch
    .split('\ndiff --git ')
    .slice(1)
    .flatMap((file): Diff[] => {
      const lines = file.split('\n');
      const first = lines.findIndex((line) => line.startsWith('@@'));
      if (first < 2) return [];
      const [from = '', to = ''] = lines.slice(first - 2, first).map(pathIn);
      const hunks = readHunks(lines.slice(first));
      if (to === '/dev/null') return [{ path: from, status: 'deleted', hunks }];
      return [{ path: to, status: from === '/dev/null' ? 'added' : 'changed', hunks }];
    });
}

function patchOf(root: string, command: string, args: string[]): Promise<string> {
  const settings = SETTINGS.flatMap((setting) => ['-c', setting]);
  // A partial clone would fetch each old file on its own.
  return git(root, [...settings, command, ...PATCH.split(' '), ...args], { env: { GIT_NO_LAZY_FETCH: '1' } });
}

function parseCommits(output: string): Commit[] {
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
  return parseCommits(
    await patchOf(root, 'log', [...HEADER, '--root', `-G${pattern}`, 'HEAD', ...flags, ...pathspecs(paths)]),
  );
}

/** What differs between HEAD and the work tree, in these files or in all. */
export async function uncommitted(root: string, paths: readonly string[] = []): Promise<Diff[]> {
  return readDiffs(`\n${await patchOf(root, 'diff-index', ['HEAD', ...pathspecs(paths)])}`);
}

/** The commits that stand a little way behind each of these, without their diffs. No history is walked. */
export async function commitsBehind(root: string, tips: readonly string[], depth: number): Promise<Commit[]> {
  const steps = Array.from({ length: depth }, (_, count) => [`~${count}`, `^2~${count}`, `~1^2~${count}`]).flat();
  const input = tips.flatMap((tip) => steps.map((step) => `${tip}${step}\n`)).join('');
  const output = await git(root, ['log', '--no-walk=unsorted', '--ignore-missing', ...HEADER, '--stdin', '--'], {
    input,
  });
  return parseCommits(output);
}
