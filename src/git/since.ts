import { type Change, commitsBeside, type Log } from '../commits/change.ts';
import { unique } from '../lists.ts';
import { ask, git, listed } from './run.ts';

const FLAGS = ['-z', '--no-show-signature', '--no-notes', '--encoding=UTF-8'];
const SIGNATURE = '%at %ae %s';

async function readLog(root: string, range: readonly string[]): Promise<Change[]> {
  const format = `--format=%x00%x00%H %P%n%an%n${SIGNATURE}%n%B`;
  const output = await git(root, [
    'log',
    ...FLAGS,
    format,
    '--topo-order',
    '--name-only',
    '--no-renames',
    '--root',
    ...range,
    '--',
  ]);
  return output
    .split(/\0{2,}/)
    .filter(Boolean)
    .map((text): Change => {
      const [head = '', ...paths] = text.split('\0');
      const [ids = '', author = '', signature = '', ...lines] = head.split('\n');
      const [id = '', ...parents] = ids.trim().split(' ');
      return {
        id,
        parents,
        author,
        signature,
        message: lines.join('\n'),
        paths: paths.map((it) => it.replace(/^\n/, '')).filter(Boolean),
      };
    });
}

/** One reading of the log that has the commits since each of these bases. `undefined` stands for the start of history. */
export async function readSince(root: string, bases: readonly (string | undefined)[]): Promise<Log> {
  const ids = unique(bases).filter((id) => id !== undefined);
  const common = ids.length > 1 ? await ask(root, ['merge-base', '--octopus', ...ids]) : ids[0];
  const commits = await readLog(root, ['HEAD', ...(common && !bases.includes(undefined) ? [`^${common}`] : [])]);
  const times = ids.flatMap((id) => commitsBeside(id, commits)).map(({ signature }) => Number.parseInt(signature, 10));
  if (times.length === 0 || !common) return { commits, earlierSignatures: [] };
  const oldest = times.reduce((a, b) => Math.min(a, b));
  return {
    commits,
    earlierSignatures: await listed(root, [
      'log',
      ...FLAGS,
      `--format=${SIGNATURE}`,
      `--max-age=${oldest}`,
      common,
      '--',
    ]),
  };
}
