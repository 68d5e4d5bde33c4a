import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { memoize } from '../lists.ts';
import { nativePath } from '../text/paths.ts';
import { ask, findRoot, git, tryGit } from './run.ts';

export interface Tag {
  name: string;
  commit: string;
}

/** What a run asks of a repository, each thing once. */
export interface Repository {
  root: string;
  isShallow: boolean;
  /** Whether it has a commit yet. */
  hasHead: boolean;
  /** The newest first. */
  tags: Tag[];
  /** The names of the tags among HEAD's ancestors. This may walk the whole history. */
  ancestorTags(): Promise<Set<string>>;
}

type Facts = Pick<Repository, 'root' | 'isShallow' | 'hasHead'>;

async function askFacts(folder: string): Promise<Facts | undefined> {
  const args = ['rev-parse', '--is-shallow-repository', '--show-toplevel', '--quiet', '--verify', 'HEAD'];
  const { ok, stdout } = await tryGit(folder, args);
  const [, shallow, printed] = /^(true|false)\n(.+)\n[\da-f]+\n$/s.exec(stdout) ?? [];
  const root = printed === undefined ? await findRoot(folder) : nativePath(printed);
  return root === undefined ? undefined : { root, isShallow: shallow === 'true', hasHead: ok };
}

/** The repository that holds a folder, if one does. `seen` is its root as the disk shows it. */
export async function openRepository(folder: string, seen: string | undefined): Promise<Repository | undefined> {
  const format = '--format=%(refname) %(objectname) %(*objectname) %(HEAD)';
  const listing = (await ask(folder, ['for-each-ref', '--sort=-creatordate', format, 'refs/tags', 'refs/heads'])) ?? '';
  // A plain clone on a branch needs no second start of git.
  const isPlain =
    seen !== undefined &&
    /\*$/m.test(listing) &&
    existsSync(join(seen, '.git/HEAD')) &&
    (process.env.GIT_DIR ?? process.env.GIT_WORK_TREE) === undefined;
  const facts = isPlain
    ? { root: seen, isShallow: existsSync(join(seen, '.git/shallow')), hasHead: true }
    : await askFacts(folder);
  if (!facts) return undefined;
  const tags = listing.split('\n').flatMap((line) => {
    const [ref = '', id = '', peeled] = line.split(' ');
    return ref.startsWith('refs/tags/') ? { name: ref.slice('refs/tags/'.length), commit: peeled || id } : [];
  });
  const merged = memoize(async (ref: string) => {
    const names =
      facts.hasHead && tags.length > 0
        ? await git(facts.root, ['tag', '--list', '--no-column', `--merged=${ref}`])
        : '';
    return new Set(names.split('\n'));
  });
  return { ...facts, tags, ancestorTags: () => merged('HEAD') };
}

/** The tracked text files that hold one of these texts. */
export async function filesWith(root: string, texts: readonly string[]): Promise<string[]> {
  const flags = ['-I', '-l', '-z', '-F', '--no-color', '--no-textconv', '--no-recurse-submodules', '-f', '-'];
  const { stdout } = await tryGit(root, ['grep', ...flags], { input: texts.join('\n') });
  return stdout.split('\0').filter(Boolean);
}

/** The lines that held a text in a commit. */
export async function linesAt(root: string, commit: string, text: string): Promise<{ path: string; line: string }[]> {
  const flags = ['-I', '-z', '-F', '--no-color', '--no-textconv', '--no-line-number', '--no-column', '-e', text];
  const { stdout } = await tryGit(root, ['grep', ...flags, commit], { env: { GIT_NO_LAZY_FETCH: '1' } });
  return stdout.split('\n').flatMap((row) => {
    const [path = '', line] = row.slice(commit.length + 1).split('\0');
    return line === undefined ? [] : { path, line };
  });
}
