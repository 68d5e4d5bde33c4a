import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commonFolderOf, gitFolderOf } from '../disk/folders.ts';
import { statOf } from '../disk/read.ts';
import { attempt } from '../error.ts';
import { byName, flatMapInTurn } from '../lists.ts';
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
  '*objecttype',
  ...['*', ''].flatMap((star) => ['objectname', 'parent', 'authordate:short', 'subject'].map((it) => star + it)),
];

function readRef(row: string) {
  const [ref = '', mark, target = '', taggedKind, ...fields] = row.split('\0');
  const [commit = '', parents = '', day = '', subject = ''] = fields.slice(fields[0] ? 0 : 4);
  const parent = parents.split(' ')[0] || undefined;
  return { ref, isHead: mark === '*', isNested: taggedKind === 'tag', target, commit, parent, day, subject };
}
type Ref = ReturnType<typeof readRef>;

/** Before 2.45, git's listing looks through only one tag of a tag. */
async function peeled(root: string, nested: Ref): Promise<Ref> {
  const row = await ask(root, ['log', '-1', '--no-show-signature', '--format=%H%x00%P%x00%as%x00%s', nested.ref, '--']);
  const [commit = '', parents = '', day = '', subject = ''] = row?.split('\0') ?? [];
  return { ...nested, commit, parent: parents.split(' ')[0] || undefined, day, subject };
}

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

/** Of these commits, which are no ancestors of HEAD, those that share their history with it. */
async function relatedAmong(root: string, commits: readonly string[]): Promise<Set<string>> {
  if (commits.length === 0) return new Set();
  const input = ['^HEAD', ...commits, ''].join('\n');
  const { stdout } = await tryGit(root, ['rev-list', '--parents', '--topo-order', '--reverse', '--stdin'], { input });
  const [related, unrelated] = [new Set<string>(), new Set<string>()];
  // The oldest come first, so a parent that has not been listed is one of HEAD's ancestors.
  for (const [id = '', ...parents] of stdout.split('\n').map((row) => row.split(' ')))
    (parents.every((parent) => unrelated.has(parent)) ? unrelated : related).add(id);
  return related;
}

/** The repository that holds a folder, if one does. `seen` is its root as the disk shows it. */
export async function openRepository(folder: string, seen: string | undefined): Promise<Repository | undefined> {
  const top = seen ?? folder;
  const format = `--format=${FIELDS.map((field) => `%(${field})`).join('%00')}`;
  const [listing = '', merged] = await Promise.all([
    ask(top, [
      'for-each-ref',
      '--sort=-refname',
      '--sort=-creatordate',
      format,
      'refs/tags',
      'refs/heads',
      ...['HEAD', 'main', 'master'].map((name) => `refs/remotes/*/${name}`),
    ]),
    tagsWhere(top, '--merged=HEAD'),
  ]);
  const refs = listing.split('\n').map(readRef);
  const current = refs.find(({ isHead }) => isHead);
  // A plain clone on a branch needs no further start of git.
  const isPlain = seen !== undefined && current && existsSync(join(seen, '.git/HEAD'));
  const facts = isPlain ? { root: seen, head: current.commit } : await askFacts(top);
  if (!facts) return undefined;

  const tagRefs = await flatMapInTurn(
    refs.filter(({ ref }) => ref.startsWith('refs/tags/')),
    async (tag) => [tag.isNested ? await peeled(facts.root, tag) : tag],
  );
  const own = tagRefs.filter(({ day }) => day !== '');
  const unmerged = own.filter(({ ref }) => !merged.has(ref.slice('refs/tags/'.length)));
  const related = await relatedAmong(
    facts.root,
    unmerged.map(({ commit }) => commit),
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
      isRelated: merged.has(name) || related.has(commit),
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

/** The edited files of over so many bytes. Git's search would read each of them into memory whole. */
async function largeEdits(root: string, most: number): Promise<string[]> {
  const { stdout } = await tryGit(root, [
    '-c',
    `core.bigFileThreshold=${most}`,
    'diff-files',
    '--name-only',
    '--ignore-submodules',
    '-z',
  ]);
  return stdout.split('\0').filter((path) => (statOf(join(root, path))?.size ?? 0) > most);
}

/** The tracked text files that hold one of these texts, also outside a sparse checkout, but for large ones with edits. */
export async function filesWith(
  { root, isSparse, isPartial }: Repository,
  texts: readonly string[],
  mostBytes: number,
): Promise<string[]> {
  const flags = ['-I', '-l', '-z', '-F', '--no-color', '--no-textconv', '--no-recurse-submodules', '-f', '-'];
  const skipped = (await largeEdits(root, mostBytes)).map((path) => `:(exclude,literal)${path}`);
  const scopes = isSparse && !isPartial ? [[], ['--cached']] : [[]];
  const results = await Promise.all(
    scopes.map((scope) => tryGit(root, ['grep', ...scope, ...flags, '--', ...skipped], { input: texts.join('\n') })),
  );
  return results.flatMap(({ stdout }) => stdout.split('\0').filter(Boolean));
}
