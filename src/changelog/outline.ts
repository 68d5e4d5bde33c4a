import { BumpError } from '../error.ts';
import { slice } from '../text/edits.ts';
import { lineAt, lineEndAt } from '../text/lines.ts';
import { hasDevelopmentLabel, isPrerelease, isVersion } from '../version/parts.ts';
import { kindOf } from './categories.ts';
import { type Block, type Heading, splitBlocks, titleOf } from './markdown/blocks.ts';
import { type Definition, normalizeLabel } from './markdown/definitions.ts';
import { findVersions, isPendingTitle, maskUnseen, readSlots, wordsOf } from './style/title.ts';

/** A release, or the changes that are waiting for one. */
export interface Section {
  state: 'unreleased' | 'development' | 'planned' | 'released';
  heading: Heading;
  /** The title with its addresses and tags hidden. */
  masked: string;
  /** The versions that the heading is for, as written but for a `v`. They may not be SemVer. */
  versions: string[];
  /** Its heading is `blocks[first]`, and its body ends before `blocks[end]`. */
  first: number;
  end: number;
}

/** The one model that every changelog command works on. */
export interface Changelog {
  text: string;
  eol: string;
  blocks: Block[];
  /** The first definition of each normalised label. */
  definitions: Map<string, Definition>;
  /** The sections above the first release. */
  pending: Section[];
  releases: Section[];
}

// A longer heading is prose that happens to be underlined.
const MAX_TITLE_LENGTH = 1000;
const ABOUT_A_VERSION = /\b(?:to|from|in|since|for|with|of|on|than|after|before|and|or)(?: versions?)?\W*$/i;
const NAMES_A_RELEASE = /^\W*(?:change ?log|changes|news|release notes|what.s new|new)\W+(?:in|for|of|with)\b/i;

/** Whether a heading that holds a version is that release's own, and not one such as "Upgrading from 1.0". */
function isReleaseHeading(masked: string, start: number, depth: number, parent: Section | undefined): boolean {
  const before = masked.slice(0, start);
  const nested = parent !== undefined && depth > parent.heading.depth;
  if (!nested && !/[a-z]/i.test(before)) return true;
  const { date, placeholder } = readSlots(masked);
  if (!nested) return NAMES_A_RELEASE.test(before) || (ABOUT_A_VERSION.test(before) ? date !== undefined : true);
  if (ABOUT_A_VERSION.test(before)) return false;
  const words = wordsOf(masked).filter((word) => !/^v?\d|^(version|release)$/i.test(word));
  return (
    (date ?? placeholder) !== undefined ||
    words.length === 0 ||
    (before !== '' && parent.masked.startsWith(before) && /[a-z]/i.test(before))
  );
}

function findSections(text: string, blocks: Block[]): Section[] {
  const sections: Section[] = [];
  let current: Section | undefined;
  for (const [index, heading] of blocks.entries()) {
    if (heading.kind !== 'heading') continue;
    const title = slice(text, titleOf(text, heading));
    const masked = title.length > MAX_TITLE_LENGTH ? '' : maskUnseen(title);
    const found = /\d/.test(masked) ? findVersions(masked).filter(({ written }) => !/\.x$/i.test(written)) : [];
    const nested = current !== undefined && heading.depth > current.heading.depth;
    const versioned = found[0] !== undefined && isReleaseHeading(masked, found[0].start, heading.depth, current);
    const pending = !versioned && (!nested || isEmptyContainer(current, index)) && isPendingTitle(masked);
    if (!versioned && !pending && (nested || (heading.depth === current?.heading.depth && kindOf(title)))) continue;

    if (current) current.end = index;
    // A title such as "Changelog for 2.0" or "2.x" only groups the sections under it.
    if (nested && isGroup(current, index)) sections.pop();
    const versions = versioned ? found.map(({ written }) => written) : [];
    current =
      versioned || pending
        ? { state: versioned ? 'released' : 'unreleased', heading, masked, versions, first: index, end: blocks.length }
        : undefined;
    if (current) sections.push(current);
  }
  return sections;
}

/** Whether the section's heading could be a title over others: it is not dated, and names no single release. */
function isGroup(section: Section | undefined, next: number): boolean {
  if (!section || readSlots(section.masked).date) return false;
  const [version] = section.versions;
  if (version === undefined) return /\d\.x/i.test(section.masked);
  return /change ?log/i.test(section.masked) || (!/\..*\./.test(version) && next <= section.first + 2);
}

function isEmptyContainer(section: Section | undefined, next: number): boolean {
  return section?.versions.length === 1 && isGroup(section, next);
}

/** The state of a versioned section that has no release above it. */
function stateOf(section: Section, below: readonly Section[], isTop: boolean): Section['state'] {
  const [version = ''] = section.versions;
  const { date, placeholder } = readSlots(section.masked);
  if (date && !placeholder && !(isVersion(version) && hasDevelopmentLabel(version))) return 'released';
  const marked =
    placeholder !== undefined ||
    (/[-.](dev\d*|snapshot|9\d{3})$/i.test(version) && !/\.\d+\.\d+-dev\d|^\d+\.\d+\.9\d{3}$/.test(version));
  const nearest = below.slice(0, 2);
  const undated = isTop && nearest.length > 0 && nearest.every(({ masked }) => readSlots(masked).date);
  if (!marked && !undated) return 'released';
  return isPrerelease(version) ? 'development' : 'planned';
}

/** Reads a changelog's sections and definitions. */
export function readChangelog(text: string): Changelog {
  const blocks = splitBlocks(text);
  const sections = findSections(text, blocks);
  const pending: Section[] = [];
  for (const [index, section] of sections.entries()) {
    if (section.state === 'released')
      section.state = stateOf(section, sections.slice(index + 1, index + 3), index === 0);
    if (section.state === 'released') break;
    pending.push(section);
  }

  // Far down, "Next" or "Development" is just a word; but a second "Unreleased" holds entries that would be missed.
  const [first, second] = sections.filter(({ state, masked }, index) => {
    return (
      state === 'unreleased' &&
      (index < pending.length ? !/\d\.x/i.test(masked) || index === 0 : /^\W*unreleased\W*$/i.test(masked))
    );
  });
  if (first && (second || !pending.includes(first))) {
    const message = second
      ? `a second pending section, after the one on line ${lineAt(text, first.heading.start)}. Merge the two.`
      : 'the pending section stands below a release. Put the sections in order, the newest first.';
    throw new BumpError('unclear-changelog', message, { offset: (second ?? first).heading.start });
  }

  const definitions = new Map<string, Definition>();
  for (const block of blocks.toReversed())
    if (block.kind === 'definition') definitions.set(normalizeLabel(block.label), block);
  const releases = sections.slice(pending.length).filter(({ state }) => state === 'released');
  return { text, eol: lineEndAt(text, sections[0]?.heading.start ?? 0), blocks, definitions, pending, releases };
}

/** The blocks under a section's heading. */
export function bodyOf({ blocks }: Changelog, section: Section): Block[] {
  return blocks.slice(section.first + 1, section.end);
}
