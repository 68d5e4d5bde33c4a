import { groupBy, memoize } from '../lists.ts';
import type { Level } from '../version/steps.ts';
import { ancestryOf, type Change } from './since.ts';

/** What a commit says of itself by the Conventional Commits specification. */
export interface Conventional {
  subject: string;
  /** In lower case. */
  type: string;
  scope: string | undefined;
  description: string;
  /** The pull request that a forge's prefix names. */
  number: string | undefined;
  /** The release that it calls for. */
  level: Level;
  /** The text of its `BREAKING CHANGE:` footers. */
  breaking?: string | undefined;
}

const LEVELS = new Map<string, Level>([
  ['feat', 'minor'],
  ['fix', 'patch'],
  ['perf', 'patch'],
  ['revert', 'patch'],
]);
const SUBJECT = /^([a-z][a-z\d-]*)(?:\(([^()\n]*)\))?(!)?: +(\S.*)/i;
// What Azure DevOps, Bitbucket and GitHub put before a pull request's title.
export const FORGE_PREFIX =
  /^(?:Merged PR (\d+): |Pull request #(\d+): |Merged in \S+ \(pull request #(\d+)\)\n+|Merge pull request #(\d+) from \S+\n+)/;
const FOOTER = /^(?:BREAKING CHANGE|[\w-]+)(?:: | #)/;
const NEXT_FOOTER = /\n(?=(?:BREAKING CHANGE|\w+(?:-\w+)+|Refs?|Closes|Fixes|Resolves)(?::\s| #))/i;

/** Footers begin with a paragraph that starts as one. What is quoted in a code block or a `<details>` is none. */
function breakingIn(message: string): string | undefined {
  const own = message.replace(/^(```|~~~)[\s\S]*?(?:^\1|$(?![\s\S]))|<(details|blockquote)>[\s\S]*<\/\2>/gm, '');
  const [first = '', ...rest] = own.split(/\n\s*\n/);
  // Many leave out the blank line after the subject.
  const paragraphs = [first.replace(/^.*\n?/, ''), ...rest];
  const start = paragraphs.findIndex((paragraph) => FOOTER.test(paragraph));
  const footers = start < 0 ? [] : paragraphs.slice(start).join('\n').split(NEXT_FOOTER);
  const texts = footers.flatMap((footer) => /^BREAKING[ -]CHANGE:\s(.*)/s.exec(footer)?.[1] ?? []);
  return texts.length > 0 ? texts.join(' ').replace(/\s+/g, ' ').trim() : undefined;
}

export function readMessage(whole: string): Conventional[] {
  const [prefix = '', ...numbers] = FORGE_PREFIX.exec(whole) ?? [];
  const message = whole.slice(prefix.length).replaceAll('\r\n', '\n');
  const [subject = '', word, scope, mark, description = ''] = SUBJECT.exec(message) ?? [];
  if (word === undefined) return [];
  const type = word.toLowerCase();
  const breaking = breakingIn(message);
  const level = mark || breaking !== undefined ? 'major' : LEVELS.get(type);
  return level ? [{ subject, type, scope, description, number: numbers.find(Boolean), level, breaking }] : [];
}

const subjectOf = ({ message }: Change): string => (message.split('\n', 1)[0] ?? '').replace(FORGE_PREFIX, '');
const withoutNumber = (subject: string): string => subject.replace(/ \(#\d+\)$/, '');

/** What a revert names: the id of its commit or, as a squash loses that, its subject. */
function targetOf(change: Change): { id: string | undefined; subject: string | undefined } {
  const subject = withoutNumber(subjectOf(change));
  const refs = /^revert/i.test(subject) ? /^Refs: ([\da-f]{7,})$/m.exec(change.message)?.[1] : undefined;
  const quoted = /^revert(?:\(.*?\))?!?:? "?(.+?)"?$/i.exec(subject)?.[1];
  return {
    id: /^This reverts commit ([\da-f]{7,})/m.exec(change.message)?.[1] ?? refs,
    subject: quoted && withoutNumber(quoted),
  };
}

/** The ids of the commits that cancel out: each revert with its commit, and with all that a reverted merge brought. */
export const cancelledIn = memoize((changes: readonly Change[]): Set<string> => {
  const byId = new Map(changes.map((change) => [change.id, change]));
  const indexes = new Map(changes.map((change, index) => [change, index]));
  const byStart = groupBy(changes, ({ id }) => id.slice(0, 7));
  const bySubject = groupBy(changes, (change) => withoutNumber(subjectOf(change)));
  const cancelled = new Set<string>();
  for (const [index, change] of changes.entries()) {
    const { id = '-', subject = '\n' } =
      cancelled.has(change.id) || !/revert/i.test(change.message) ? {} : targetOf(change);
    const named = [
      ...(byStart.get(id.slice(0, 7)) ?? []).filter((it) => it.id.startsWith(id)),
      ...(bySubject.get(subject) ?? []),
    ];
    const target = named.find((it) => (indexes.get(it) ?? 0) > index && !cancelled.has(it.id));
    if (!target) continue;
    const before = target.parents.length > 1 ? ancestryOf(target.parents.slice(0, 1), byId) : undefined;
    const brought = before ? [...ancestryOf(target.parents.slice(1), byId)].filter((it) => !before.has(it)) : [];
    for (const it of [change.id, target.id, ...brought]) cancelled.add(it);
  }
  return cancelled;
});

// A merge repeats the title of its pull request, which may be that of a commit that was cancelled.
const goneIn = memoize(
  (all: readonly Change[]) => new Set(all.filter(({ id }) => cancelledIn(all).has(id)).map(subjectOf)),
);

/** Those of a package's `changes` that call for a release, the oldest first. They are among `all` since its last. */
export function conventionalOf(changes: readonly Change[], all: readonly Change[]): Conventional[] {
  const standing = changes.filter(({ id }) => !cancelledIn(all).has(id)).reverse();
  return standing.flatMap(({ message, parents }) =>
    readMessage(message).filter((it) => parents.length < 2 || !goneIn(all).has(it.subject)),
  );
}
