import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crypto } from '../disk/builtins.ts';
import { type FileChange, isWritten, pathsWithin } from '../disk/write.ts';
import { attempt } from '../error.ts';
import type { PushTarget } from '../git/remote.ts';
import { ask, git } from '../git/run.ts';
import {
  type Content,
  entriesAt,
  INTENDED,
  isSameBlob,
  pathsBetween,
  readContents,
  readState,
  withScratch,
} from '../git/state.ts';
import { flatMapInTurn, unique } from '../lists.ts';
import type { Act, Journal } from './journal.ts';

/** Turns a journal of format 1, as 0.1.0 wrote it, into acts. That format noted how things stood before and after. */

interface FirstHead {
  branch: string | null;
  commit: string | null;
}

export interface FirstJournal {
  version: string | null;
  files: FileChange[];
  head?: FirstHead;
  /** The tracked files that differed from HEAD, each with its index entry and its content in base64. */
  unfinished?: { path: string; entry: string; isIntended: boolean; content: string | null }[];
  git?: { subject: string; tags: string[]; branch: string | null; push: PushTarget | null };
  /** The tags and the branch that the run had made, or was just making. */
  refs: string[];
  /** Of a run that got to its end: HEAD, and a digest of each file that it left changed. */
  end?: { head?: FirstHead; digests: [path: string, digest: string][] };
  isPushed?: boolean;
}

function digestOf(root: string, path: string): string {
  const content = attempt(() => readFileSync(join(root, path), 'base64'));
  return crypto()
    .createHash('sha256')
    .update(content ?? '-')
    .digest('base64');
}

/** Where the run left HEAD. A killed run's commit is known only by its parent and its subject. */
async function headAfter(root: string, { end, refs, git: steps }: FirstJournal, head: FirstHead): Promise<FirstHead> {
  if (end?.head) return end.head;
  const branch = refs.find((ref) => ref.startsWith('refs/heads/')) ?? head.branch;
  const row = await ask(root, ['log', '-1', '--no-show-signature', '--format=%H%n%P%n%s', branch ?? 'HEAD', '--']);
  const [id = null, parent, subject] = row?.split('\n') ?? [];
  const isOwn = steps !== undefined && parent === (head.commit ?? '') && subject === steps.subject;
  return { branch, commit: isOwn ? id : head.commit };
}

function refActsOfFirstFormat({ end, refs, git: steps }: FirstJournal, before: FirstHead, after: FirstHead): Act[] {
  const act = (name: string, from: string | null, to: string | null): Act => ({
    kind: 'ref',
    name,
    before: from,
    after: to,
    isUnplanned: !end && from !== to,
  });
  const tags = (steps?.tags ?? []).map((name) => `refs/tags/${name}`);
  const isBranched = after.branch !== before.branch;
  return [
    act('HEAD', before.branch ?? before.commit, after.branch ?? after.commit),
    ...(before.branch ? [act(before.branch, before.commit, isBranched ? before.commit : after.commit)] : []),
    ...(after.branch && isBranched ? [act(after.branch, null, after.commit)] : []),
    ...tags.map((ref) => act(ref, null, refs.includes(ref) ? after.commit : null)),
  ];
}

/** Stores a file's earlier content in git, as acts name a content by its blob. */
async function stored(root: string, path: string, base64: string | null, entry: Content): Promise<Content> {
  if (base64 === null) return null;
  const blob = await withScratch((folder) => {
    writeFileSync(join(folder, 'content'), base64, 'base64');
    return git(root, ['hash-object', '-w', `--path=${path}`, '--', join(folder, 'content')]);
  });
  return `${entry?.startsWith('100755') ? '100755' : '100644'} ${blob}`;
}

async function pathActs(root: string, journal: FirstJournal, before: FirstHead, after: FirstHead): Promise<Act[]> {
  const [old, fresh] = await Promise.all([entriesAt(root, before.commit), entriesAt(root, after.commit)]);
  const edits = new Map(journal.unfinished?.map((edit) => [edit.path, edit]));
  const digests = new Map(journal.end?.digests);
  const own = new Set(pathsWithin(root, journal.files));
  const paths = unique([...own, ...digests.keys(), ...(await pathsBetween(root, before.commit, after.commit))]);
  const contents = await readContents(root, paths);
  const { entries } = await readState(root, paths);
  const entryBefore = (path: string): Content => {
    // A run with no commit and no command did not note the index, and left it alone.
    if (!journal.unfinished && !isSameBlob(entries.get(path), contents.get(path))) return entries.get(path) ?? null;
    const edit = edits.get(path);
    if (!edit) return old.get(path) ?? null;
    if (edit.isIntended) return INTENDED;
    return edit.entry.startsWith('000000') ? null : edit.entry;
  };
  return flatMapInTurn(paths, async (name): Promise<Act[]> => {
    const [entry, committed] = [entryBefore(name), fresh.get(name) ?? null];
    const entryAct: Act = {
      kind: 'entry',
      name,
      before: entry,
      after: committed === (old.get(name) ?? null) ? entry : committed,
    };
    const edit = edits.get(name);
    const content = edit ? await stored(root, name, edit.content, entry) : entry;
    const left = digests.get(name) === digestOf(root, name) ? (contents.get(name) ?? null) : committed;
    const isAsPlanned =
      own.has(name) &&
      (!digests.has(name) || journal.files.some((file) => file.realPath === join(root, name) && isWritten(file)));
    return isAsPlanned
      ? [entryAct]
      : [entryAct, { kind: 'file', name, before: content, after: left, isUnplanned: true }];
  });
}

export async function fromFirstFormat(root: string, journal: FirstJournal): Promise<Journal> {
  const { version, files, head, unfinished, git: steps, end, isPushed } = journal;
  const next = {
    hasCommand: unfinished !== undefined,
    hasCommit: steps !== undefined,
    tags: steps?.tags ?? [],
    push: steps?.push ?? null,
  };
  const after = head && (await headAfter(root, journal, head));
  const acts =
    head && after
      ? [...refActsOfFirstFormat(journal, head, after), ...(await pathActs(root, journal, head, after))]
      : [];
  return { root, version, files, acts, next, isDone: end !== undefined, isPushed };
}
