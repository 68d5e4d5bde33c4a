import { levelOf } from '../changelog/model/categories.ts';
import { groupBy, memoize } from '../lists.ts';
import type { Level } from '../version/steps.ts';
import { ancestryOf, type Change } from './change.ts';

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
  /** The category that the project has given its type. */
  category?: string | undefined;
}

/** A category for each of a project's own types, or `null` to leave one out. */
export type CommitTypes = Readonly<Record<string, string | null>>;

const LEVELS = new Map<string, Level>([
  ['feat', 'minor'],
  ['fix', 'patch'],
  ['perf', 'patch'],
  ['revert', 'patch'],
]);
const SUBJECT = /^([a-z][a-z\d-]*)(?:\(([^()\n]*)\))?(!)?: +(\S.*)/i;
// `feat!(cord):`, `feat(cord) !:` and `feat(cord):!`
const MISPLACED_MARK = /^([a-z][a-z\d-]*)(?:!(\([^()\n]*\))!? ?:|(\([^()\n]*\))? ?(?:! ?:|:!)) */i;
/** A subject that nearly is a breaking one, as it was meant. */
export const withMarkInPlace = (message: string): string => message.replace(MISPLACED_MARK, '$1$2$3!: ');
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

function levelOfType(type: string, category: string | null | undefined): Level | undefined {
  if (category === undefined) return LEVELS.get(type);
  return category === null ? undefined : (levelOf(category) ?? 'patch');
}

export function readMessage(whole: string, types: CommitTypes = {}): Conventional[] {
  const [prefix = '', ...numbers] = FORGE_PREFIX.exec(whole) ?? [];
  const message = withMarkInPlace(whole.slice(prefix.length).replaceAll('\r\n', '\n'));
  const [subject = '', word, scope, mark, description = ''] = SUBJECT.exec(message) ?? [];
  if (word === undefined) return [];
  const type = word.toLowerCase();
  const breaking = breakingIn(message);
  const category = Object.entries(types).find(([name]) => name.toLowerCase() === type)?.[1];
  const level = mark || breaking !== undefined ? 'major' : levelOfType(type, category);
  const number = numbers.find(Boolean);
  return level ? [{ subject, type, scope, description, number, level, breaking, category: category ?? undefined }] : [];
}

const subjectOf = ({ message }: Change): string => (message.split('\n', 1)[0] ?? '').replace(FORGE_PREFIX, '');
const withoutNumber = (subject: string): string => subject.replace(/ \(#\d+\)$/, '');

/** What a revert names: the ids of its commits or, as a squash loses those, a subject. */
function targetsOf(change: Change): { id?: string | undefined; subject?: string | undefined }[] {
  const subject = withoutNumber(subjectOf(change));
  const refs = /^revert/i.test(subject)
    ? /^Refs: ([\da-f]{7,}(?:,? +[\da-f]{7,})*)$/m.exec(change.message)?.[1]
    : undefined;
  const quoted = /^revert(?:\(.*?\))?!?:? "?(.+?)"?$/i.exec(subject)?.[1];
  const reverted = Array.from(change.message.matchAll(/^This reverts commit ([\da-f]{7,})/gm), ([, id]) => id);
  const [first, ...others] = reverted.length > 0 ? reverted : (refs?.split(/,? +/) ?? []);
  return [{ id: first, subject: quoted && withoutNumber(quoted) }, ...others.map((id) => ({ id }))];
}

/** The ids of a commit, and of all that it brought if it is a merge. */
function broughtBy({ id, parents }: Change, byId: ReadonlyMap<string, Change>): string[] {
  if (parents.length < 2) return [id];
  const before = ancestryOf(parents.slice(0, 1), byId);
  return [id, ...[...ancestryOf(parents.slice(1), byId)].filter((other) => !before.has(other))];
}

/** The ids of the commits that cancel out: each revert with its commit, and with all that a reverted merge brought. */
export const cancelledIn = memoize((changes: readonly Change[]): Set<string> => {
  const byId = new Map(changes.map((change) => [change.id, change]));
  const indexes = new Map(changes.map((change, index) => [change, index]));
  const byStart = groupBy(changes, ({ id }) => id.slice(0, 7));
  const bySubject = groupBy(changes, (change) => withoutNumber(subjectOf(change)));
  const cancelled = new Set<string>();
  for (const [index, change] of changes.entries()) {
    if (cancelled.has(change.id) || !/revert/i.test(change.message)) continue;
    const targets = targetsOf(change).map(({ id = '-', subject = '\n' }) => {
      const named = [
        ...(byStart.get(id.slice(0, 7)) ?? []).filter((it) => it.id.startsWith(id)),
        ...(bySubject.get(subject) ?? []),
      ];
      return named.find((target) => (indexes.get(target) ?? 0) > index && !cancelled.has(target.id));
    });
    // One that also reverts a released commit is news itself.
    if (targets.every(Boolean)) cancelled.add(change.id);
    for (const id of targets.flatMap((target) => (target ? broughtBy(target, byId) : []))) cancelled.add(id);
  }
  return cancelled;
});

// A merge repeats the title of its pull request, which may be that of a commit that was cancelled.
const goneIn = memoize(
  (all: readonly Change[]) => new Set(all.filter(({ id }) => cancelledIn(all).has(id)).map(subjectOf)),
);

/** Those of a package's `changes` that call for a release, the oldest first. They are among `all` since its last. */
export function conventionalOf(
  changes: readonly Change[],
  all: readonly Change[],
  types?: CommitTypes,
): Conventional[] {
  const standing = changes.filter(({ id }) => !cancelledIn(all).has(id)).reverse();
  return standing.flatMap(({ message, parents }) =>
    readMessage(message, types).filter((it) => parents.length < 2 || !goneIn(all).has(it.subject)),
  );
}

const RELEASE_AS = /^Release-As: *v?(\S+) *$/im;

/** The version that the newest `Release-As:` footer asks for. */
export function releaseAsIn(changes: readonly Change[], all: readonly Change[]): string | undefined {
  const asking = changes.find(({ id, message }) => RELEASE_AS.test(message) && !cancelledIn(all).has(id));
  return asking && RELEASE_AS.exec(asking.message)?.[1];
}
