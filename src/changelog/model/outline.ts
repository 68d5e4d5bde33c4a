import { BumpError } from '../../error.ts';
import { slice } from '../../text/edits.ts';
import { lineAt, lineEndAt } from '../../text/lines.ts';
import { hasDevelopmentLabel, isPrerelease, isVersion } from '../../version/parts.ts';
import { type Block, type Definition, normalizeLabel, titleOf } from '../blocks.ts';
import { createAbridger } from '../markdown/abridge.ts';
import { MARKDOWN } from '../markdown/index.ts';
import type { Markup } from '../markup.ts';
import { isPendingTitle, pendingPrefixOf, readSlots, saysUnreleased } from '../style/title.ts';
import { datelineOf, dateOf } from './dateline.ts';
import { findSections, type Section } from './sections.ts';

export type { Section };

/** The one model that every changelog command works on. */
export interface Changelog {
  text: string;
  markup: Markup;
  eol: string;
  blocks: Block[];
  /** The first definition of each normalised label. */
  definitions: Map<string, Definition>;
  /** The sections above the first release. */
  pending: Section[];
  releases: Section[];
  /** Whether releases below the `NEAREST` may be missing, with their blocks and definitions. */
  abridged: boolean;
  /** The versions of the planned sections that are known to be for a later release. */
  deferred?: string[] | undefined;
}

/** How many releases the style of headings and links is learned from, at most. */
export const NEAREST = 8;
// Development versions that are not SemVer: Python's `1.2.0.dev0`, Maven's `1.2-SNAPSHOT`, R's `1.1.0.9000`.
const FOREIGN_DEVELOPMENT = /[-.](dev\d*|snapshot)$|(\.\d+){2}\.9\d{3}$/i;

/** `Upcoming 1.3.0` above `1.2.0`. In `Git 1.3.0` above `Git 1.2.0`, the word is the project's name. */
function isAnnounced({ masked }: Section, below: readonly Section[]): boolean {
  const prefix = below.length > 0 ? pendingPrefixOf(masked) : undefined;
  return prefix !== undefined && below.every((other) => !other.masked.startsWith(prefix));
}

/** The state of a versioned section that has no release above it. `below` are its neighbours, if it is on top. */
function stateOf(
  source: Pick<Changelog, 'text' | 'blocks'>,
  section: Section,
  below: readonly Section[],
): Section['state'] {
  const [version = ''] = section.versions;
  const isDated = dateOf(source, section) !== undefined;
  const isPending =
    readSlots(section.masked).placeholder !== undefined ||
    (isVersion(version) ? hasDevelopmentLabel(version) : !isDated && FOREIGN_DEVELOPMENT.test(version)) ||
    (!isDated && isAnnounced(section, below)) ||
    (!isDated && datelineOf(source, section) !== undefined) ||
    (!isDated && below.length > 0 && below.every((other) => dateOf(source, other)));
  if (!isPending) return 'released';
  return isPrerelease(version) ? 'development' : 'planned';
}

/** Of several unversioned sections on top, one that says "unreleased" is the pending one and "Development" is not. */
function withoutLookalikes(pending: Section[]): Section[] {
  const unversioned = pending.filter(({ state }) => state === 'unreleased');
  const explicit = unversioned.filter(({ masked }) => /unreleased/i.test(masked) && !/\d\.x/i.test(masked));
  const kept = new Set(explicit.length > 0 ? explicit : unversioned);
  return pending.filter((section) => section.state !== 'unreleased' || kept.has(section));
}

/** Refuses a file in which a release would miss the entries of some pending section. */
function checkPending(text: string, pending: readonly Section[], rest: readonly Section[]): void {
  // Each of several series may have its own.
  const onTop = pending.filter(
    ({ state, masked }, index) => state === 'unreleased' && (index === 0 || !/\d\.x/i.test(masked)),
  );
  const [first, second] = [
    ...onTop,
    ...rest.filter(({ state, masked }) => state === 'unreleased' && saysUnreleased(masked)),
  ];
  if (!first || (!second && onTop.length > 0)) return;
  const message = second
    ? `a second pending section, after the one on line ${lineAt(text, first.heading.start)}. Merge the two.`
    : 'the pending section stands below a release. Put the sections in order, the newest first.';
  throw new BumpError('unclear-changelog', message, { offset: (second ?? first).heading.start });
}

/** Where the releases have `##`, a sentence with a rule right under it is that sentence, and does not end its section. */
function withoutAccidentalHeadings(text: string, blocks: Block[]): Block[] {
  let isInRelease = false;
  return blocks.map((block) => {
    if (block.kind !== 'heading') return block;
    const title = slice(text, titleOf(text, block));
    const isSection = (): boolean => /\d\.\d/.test(title) || isPendingTitle(title);
    if (block.underline === undefined) {
      isInRelease ||= block.depth > 1 && isSection();
      return block;
    }
    const isSentence = isInRelease && block.depth === 2 && /[.!:]$|\s\S+\s\S+\s/.test(title) && !isSection();
    return isSentence ? { kind: 'paragraph', start: block.start, end: block.end } : block;
  });
}

function outline(text: string, markup: Markup, read: Block[], abridged: boolean): Changelog {
  const blocks = withoutAccidentalHeadings(text, read);
  const sections = findSections(text, blocks);
  let count = 0;
  for (const section of sections) {
    if (section.state === 'released')
      section.state = stateOf({ text, blocks }, section, count === 0 ? sections.slice(1, 3) : []);
    if (section.state === 'released') break;
    count++;
  }
  const [pending, rest] = [withoutLookalikes(sections.slice(0, count)), sections.slice(count)];
  checkPending(text, pending, rest);

  const definitions = new Map<string, Definition>();
  for (let index = blocks.length - 1; index >= 0; index--) {
    const block = blocks[index];
    if (block?.kind === 'definition') definitions.set(normalizeLabel(block.label), block);
  }
  const releases = rest.filter(({ state }) => state === 'released');
  return {
    text,
    markup,
    eol: lineEndAt(text, sections[0]?.heading.start ?? 0),
    blocks,
    definitions,
    pending,
    releases,
    abridged,
  };
}

/** Reads a changelog's sections and definitions. */
export function readChangelog(text: string, markup = MARKDOWN): Changelog {
  return outline(text, markup, markup.split(text), false);
}

/** Reads as much of a changelog as its newest release, and any that is higher still, can depend on. */
export function readRecent(text: string, markup = MARKDOWN, count = NEAREST): Changelog {
  const abridger = createAbridger(text, count + 2);
  const blocks = markup.split(text, abridger);
  const from = abridger.from;
  const log = outline(text, markup, blocks, from !== undefined);
  // Not every heading with a version in it is a release.
  return from === undefined || (log.releases[count]?.heading.start ?? text.length) <= from ? log : wholeOf(log);
}

/** Reads an edited text as far as the changelog that it was made from. */
export const readLike = ({ abridged, markup }: Changelog, text: string): Changelog =>
  (abridged ? readRecent : readChangelog)(text, markup);

export function wholeOf(log: Changelog): Changelog {
  return log.abridged ? { ...readChangelog(log.text, log.markup), deferred: log.deferred } : log;
}

/** The blocks under a section's heading. */
export function bodyOf({ blocks }: Changelog, section: Section): Block[] {
  return blocks.slice(section.first + 1, section.end);
}
