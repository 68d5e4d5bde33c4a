import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commonFolderOf, gitFolderOf } from '../disk/folders.ts';
import { attempt } from '../error.ts';
import { byName } from '../lists.ts';
import { nativePath } from '../text/paths.ts';
import { ask, findRoot, tryGit } from './run.ts';

export interface Tag {
  name: string;
  /** Its commit, with that one's first parent, author's date and subject. */
  commit: string;
  parent: string | undefined;
  day: string;
  subject: string;
  /** Whether it is among HEAD's ancestors. */
  isAncestor: boolean;
  /** Whether it is, or is on a branch that parted from HEAD's. */
  isRelated: boolean;
}

/** What a run asks of a repository before all else. */
export interface Repository {
  root: string;
  /** `undefined` before the first commit. */
  head: string | undefined;
  /** The names of the branch that HEAD is on, and of the default one. */
  branch: string | undefined;
  defaultBranch: string | undefined;
  isOnDefault: boolean;
  isShallow: boolean;
  isPartial: boolean;
  isSparse: boolean;
  /** The newest first. */
  tags: Tag[];
}

// An annotated tag gives its commit's fields with a star.
const FIELDS = [
  'refname',
  'HEAD',
  'symref',
  ...['*', ''].flatMap((star) => ['objectname', 'parent', 'authordate:short', 'subject'].map((it) => star + it)),
];

function readRef(row: string) {
  const [ref = '', mark, target = '', ...fields] = row.split('\0');
  const [commit = '', parents = '', day = '', subject = ''] = fields.slice(fields[0] ? 0 : 4);
  return { ref, isHead: mark === '*', target, commit, parent: parents.split(' ')[0] || undefined, day, subject };
}
type Ref = ReturnType<typeof readRef>;

/** The remote's HEAD, else `main` or `master`. */
function defaultOf(refs: readonly Ref[]): string | undefined {
  const heads = refs.filter(({ target }) => target.startsWith('refs/remotes/'));
  const named = (heads.find(({ ref }) => ref.includes('/origin/')) ?? heads[0])?.target.replace(
    /^refs\/remotes\/[^/]+\//,
    '',
  );
  const usual = refs.flatMap(({ ref, isHead }) => {
    const name = /^refs\/(?:heads|remotes\/[^/]+)\/(main|master)$/.exec(ref)?.[1];
    return name ? { name, isHead } : [];
  });
  return named ?? (usual.find(({ isHead }) => isHead) ?? usual.sort(byName)[0])?.name;
}

async function askFacts(folder: string): Promise<{ root: string; head: string | undefined } | undefined> {
  const { stdout } = await tryGit(folder, ['rev-parse', '--show-toplevel', '--quiet', '--verify', 'HEAD']);
  const [, printed, head] = /^(.+)\n([\da-f]+)\n$/s.exec(stdout) ?? [];
  const root = printed === undefined ? await findRoot(folder) : nativePath(printed);
  return root === undefined ? undefined : { root, head };
}

/** The names of the tags that `git tag` lists under these conditions. */
const tagsWhere = async (folder: string, ...flags: string[]): Promise<Set<string>> =>
  new Set((await ask(folder, ['tag', '--list', '--no-column', ...flags]))?.split('\n'));

/** Of the tags that are no ancestors, those that share their history with HEAD. The newest of them shows it. */
async function relatedOf(root: string, strangers: readonly Ref[]): Promise<Set<string>> {
  const base = strangers[0] && (await ask(root, ['merge-base', 'HEAD', strangers[0].commit]));
  return new Set(base ? strangers.map(({ ref }) => ref.slice('refs/tags/'.length)) : []);
}

/** The repository that holds a folder, if one does. `seen` is its root as the disk shows it. */
export async function openRepository(folder: string, seen: string | undefined): Promise<Repository | undefined> {
  const format = `--format=${FIELDS.map((field) => `%(${field})`).join('%00')}`;
  const [listing = '', merged] = await Promise.all([
    ask(folder, [
      'for-each-ref',
      '--sort=-refname',
      '--sort=-creatordate',
      format,
      'refs/tags',
      'refs/heads',
      ...['HEAD', 'main', 'master'].map((name) => `refs/remotes/*/${name}`),
    ]),
    tagsWhere(folder, '--merged=HEAD'),
  ]);
  const refs = listing.split('\n').map(readRef);
  const current = refs.find(({ isHead }) => isHead);
  // A plain clone on a branch needs no further start of git.
  const isPlain =
    seen !== undefined &&
    current &&
    (process.env.GIT_DIR ?? process.env.GIT_WORK_TREE) === undefined &&
    existsSync(join(seen, '.git/HEAD'));
  const facts = isPlain ? { root: seen, head: current.commit } : await askFacts(folder);
  if (!facts) return undefined;

  const own = refs.filter(({ ref, day }) => ref.startsWith('refs/tags/') && day !== '');
  const related = await relatedOf(
    facts.root,
    own.filter(({ ref }) => !merged.has(ref.slice('refs/tags/'.length))),
  );
  const tags = own.map(({ ref, commit, parent, day, subject }): Tag => {
    const name = ref.slice('refs/tags/'.length);
    return {
      name,
      commit,
      parent,
      day,
      subject,
      isAncestor: merged.has(name),
      isRelated: merged.has(name) || related.has(name),
    };
  });
  const [branch, defaultBranch] = [current?.ref.slice('refs/heads/'.length), defaultOf(refs)];
  const common = commonFolderOf(facts.root);
  return {
    ...facts,
    branch,
    defaultBranch,
    isOnDefault: branch !== undefined && branch === defaultBranch,
    isShallow: existsSync(join(common, 'shallow')),
    isPartial: /promisor|partialclone/i.test(attempt(() => readFileSync(join(common, 'config'), 'utf8')) ?? ''),
    isSparse: existsSync(join(gitFolderOf(facts.root), 'info/sparse-checkout')),
    tags,
  };
}

/** The tracked text files that hold one of these texts, also outside a sparse checkout. */
export async function filesWith(
  { root, isSparse, isPartial }: Repository,
  texts: readonly string[],
): Promise<string[]> {
  const flags = ['-I', '-l', '-z', '-F', '--no-color', '--no-textconv', '--no-recurse-submodules', '-f', '-'];
  const scopes = isSparse && !isPartial ? [[], ['--cached']] : [[]];
  const results = await Promise.all(
    scopes.map((scope) => tryGit(root, ['grep', ...scope, ...flags], { input: texts.join('\n') })),
  );
  return results.flatMap(({ stdout }) => stdout.split('\0').filter(Boolean));
}
