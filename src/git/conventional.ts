import type { Level } from '../version/steps.ts';
import type { Change } from './since.ts';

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
}

const LEVELS = new Map<string, Level>([
  ['feat', 'minor'],
  ['fix', 'patch'],
  ['perf', 'patch'],
  ['revert', 'patch'],
]);
const SUBJECT = /^([a-z][a-z\d-]*)(?:\(([^()\n]*)\))?(!)?: +(\S.*)/i;
// What Azure DevOps, Bitbucket and GitHub put before a pull request's title.
const FORGE_PREFIX =
  /^(?:Merged PR (\d+): |Pull request #(\d+): |Merged in \S+ \(pull request #(\d+)\)\n+|Merge pull request #(\d+) from \S+\n+)/;
const FOOTER = /^(?:BREAKING CHANGE|[\w-]+)(?:: | #)/;

/** Footers begin with a paragraph that starts as one. What is quoted in a code block or a `<details>` is none. */
function hasBreakingFooter(message: string): boolean {
  const own = message.replace(/^(```|~~~)[\s\S]*?(?:^\1|$(?![\s\S]))|<(details|blockquote)>[\s\S]*<\/\2>/gm, '');
  const [first = '', ...rest] = own.split(/\n\s*\n/);
  // Many leave out the blank line after the subject.
  const paragraphs = [first.replace(/^.*\n?/, ''), ...rest];
  const start = paragraphs.findIndex((paragraph) => FOOTER.test(paragraph));
  return start >= 0 && paragraphs.slice(start).some((paragraph) => /^BREAKING[ -]CHANGE:\s/m.test(paragraph));
}

function readMessage(whole: string): Conventional[] {
  const [prefix = '', ...numbers] = FORGE_PREFIX.exec(whole) ?? [];
  const message = whole.slice(prefix.length).replaceAll('\r\n', '\n');
  const [subject = '', word, scope, mark, description = ''] = SUBJECT.exec(message) ?? [];
  if (word === undefined) return [];
  const type = word.toLowerCase();
  const level = mark || hasBreakingFooter(message) ? 'major' : LEVELS.get(type);
  return level ? [{ subject, type, scope, description, number: numbers.find(Boolean), level }] : [];
}

const subjectOf = ({ message }: Change): string => (message.split('\n', 1)[0] ?? '').replace(FORGE_PREFIX, '');
const withoutNumber = (subject: string): string => subject.replace(/ \(#\d+\)$/, '');

/** The commit that this one reverts, if that is among the `older`: by its id or, after a squash, by its subject. */
function revertedBy(change: Change, older: readonly Change[]): Change | undefined {
  const subject = withoutNumber(subjectOf(change));
  const id = /^This reverts commit ([\da-f]{7,})/m.exec(change.message)?.[1];
  const refs = /^revert/i.test(subject) ? /^Refs: ([\da-f]{7,})$/m.exec(change.message)?.[1] : undefined;
  const quoted = /^revert(?:\(.*?\))?!?:? "?(.+?)"?$/i.exec(subject)?.[1];
  return (
    older.find((it) => it.id.startsWith(id ?? refs ?? '-')) ??
    older.find((it) => quoted !== undefined && withoutNumber(subjectOf(it)) === withoutNumber(quoted))
  );
}

/** The commits that call for a release, the oldest first. A commit and its revert cancel out. */
export function conventionalOf(changes: readonly Change[]): Conventional[] {
  const cancelled = new Set<Change>();
  for (const [index, change] of changes.entries()) {
    if (cancelled.has(change) || !/revert/i.test(change.message)) continue;
    const target = revertedBy(
      change,
      changes.slice(index + 1).filter((it) => !cancelled.has(it)),
    );
    if (target) cancelled.add(change).add(target);
  }
  // A merge repeats the title of its pull request, which may be that of a commit that was cancelled.
  const gone = new Set([...cancelled].map(subjectOf));
  const standing = changes.filter((change) => !cancelled.has(change)).reverse();
  return standing.flatMap(({ message, parents }) =>
    readMessage(message).filter((it) => parents.length < 2 || !gone.has(it.subject)),
  );
}
