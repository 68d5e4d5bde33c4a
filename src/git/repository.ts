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

/** The repository that holds a folder, if one does. */
export async function openRepository(folder: string): Promise<Repository | undefined> {
  const format = '--format=%(refname:strip=2) %(objectname) %(*objectname)';
  const [facts, listing = ''] = await Promise.all([
    tryGit(folder, ['rev-parse', '--is-shallow-repository', '--show-toplevel', '--quiet', '--verify', 'HEAD']),
    ask(folder, ['for-each-ref', '--sort=-creatordate', format, 'refs/tags']),
  ]);
  const [, shallow, printed] = /^(true|false)\n(.+)\n[\da-f]+\n$/s.exec(facts.stdout) ?? [];
  const root = printed === undefined ? await findRoot(folder) : nativePath(printed);
  if (root === undefined) return undefined;
  const tags = listing.split('\n').flatMap((line) => {
    const [name, id = '', peeled] = line.split(' ');
    return name ? { name, commit: peeled || id } : [];
  });
  const merged = memoize(async (ref: string) => {
    const names =
      facts.ok && tags.length > 0 ? await git(root, ['tag', '--list', '--no-column', `--merged=${ref}`]) : '';
    return new Set(names.split('\n'));
  });
  return { root, isShallow: shallow === 'true', hasHead: facts.ok, tags, ancestorTags: () => merged('HEAD') };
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
