import { slice } from '../../text/edits.ts';
import { type Block, type Heading, titleOf } from '../blocks.ts';
import { findVersions, isPendingTitle, maskUnseen, readSlots, saysUnreleased, wordsOf } from '../style/title.ts';
import { kindOf } from './categories.ts';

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

// A longer heading is prose that happens to be underlined.
const MAX_TITLE_LENGTH = 1000;
// What most of a long history looks like, read in one step.
const PLAIN_RELEASE = /^#+ (\[?v?(\d{1,3}\.\d+\.\d+)\]?(?: [\d ()-]*[\d)])?)$/;
const ABOUT_A_VERSION = /\b(?:to|from|in|since|for|with|of|on|than|after|before|and|or)(?: versions?)?\W*$/i;
// `From 1.1 to 1.2`, but not `Upgrading from 1.1 to 1.2`.
const ONLY_FROM = /^\W*from\W*$/i;
const NAMES_A_RELEASE =
  /^\W*(?:change ?log|changes|news|release notes|what.s new|new)\W+(?:in|for|of|with)\b|\bchanges (?:between|from)\b/i;

/**
 * Whether a heading that holds a version is that release's own, and not one such as "Upgrading from 1.0".
 * `before` is its text before the version, and `above` the section before it.
 */
function isReleaseHeading(masked: string, before: string, nested: boolean, above: Section | undefined): boolean {
  const hasPrefix = /[a-z]/i.test(before);
  if (!nested && !hasPrefix) return true;
  const { version, date, placeholder } = readSlots(masked);
  if (!nested && version?.since && ONLY_FROM.test(before)) return true;
  const isLikeAbove = hasPrefix && above?.masked.startsWith(before);
  if (ABOUT_A_VERSION.test(before)) return !nested && (NAMES_A_RELEASE.test(before) || date !== undefined);
  if (date || placeholder || isLikeAbove) return true;
  if (!nested) return NAMES_A_RELEASE.test(before) || wordsOf(before).length < 3 || !above?.versions[0];
  return wordsOf(masked).every((word) => /^v?\d|^(version|release)$/i.test(word));
}

/** Whether a heading could be a title over sections, as "Changelog for 2.0", "2.x" and "Unreleased changes" are. */
function couldGroup({ masked, versions: [version], first, heading }: Section, next: number): boolean {
  if (readSlots(masked).date) return false;
  if (version === undefined)
    return /\d\.x/i.test(masked) || (first === 0 && heading.depth === 1 && !saysUnreleased(masked));
  const namesSeries = !/\..*\./.test(version) && (first === 0 || next <= first + 2);
  return namesSeries || /change ?log/i.test(masked);
}

type SectionTitle = Pick<Section, 'state' | 'masked' | 'versions'>;

/** What a heading is the title of, if it is a section's. `parent` is the open section, if the heading lies deeper. */
function readTitle(
  text: string,
  heading: Heading,
  index: number,
  parent: Section | undefined,
  sections: readonly Section[],
): SectionTitle | undefined {
  if (heading.isImplied) return { state: 'unreleased', masked: 'Unreleased', versions: [] };
  const source = slice(text, heading);
  // Most headings are categories.
  if (parent && sections.length > 1 && !/\d/.test(source)) return undefined;
  const [, plainTitle, plainVersion = ''] = (!parent && PLAIN_RELEASE.exec(source)) || [];
  if (plainTitle !== undefined) return { state: 'released', masked: plainTitle, versions: [plainVersion] };
  const title = slice(text, titleOf(text, heading));
  const masked = title.length > MAX_TITLE_LENGTH ? '' : maskUnseen(title);
  const found = findVersions(masked).filter(({ written }) => !/\.x$/i.test(written));
  const before = masked.slice(0, (found[0]?.since ?? found[0])?.start);
  if (found.length > 0 && isReleaseHeading(masked, before, parent !== undefined, sections.at(-1)))
    return { state: 'released', masked, versions: found.map(({ written }) => written) };
  const mayBePending = !parent || (sections.length === 1 && saysUnreleased(masked) && couldGroup(parent, index));
  return mayBePending && isPendingTitle(masked) ? { state: 'unreleased', masked, versions: [] } : undefined;
}

/** Some files set their categories at the level of their releases. */
const isCategoryBeside = (text: string, heading: Heading, open: Section): boolean =>
  heading.depth === open.heading.depth && kindOf(slice(text, titleOf(text, heading))) !== undefined;

/** Whether what was taken for a section turns out to be a title over this one, as "Changelog for 2.0" is. */
const isTitleOver = (parent: Section, { state }: SectionTitle, index: number): boolean =>
  couldGroup(parent, index) && (state === 'unreleased' || parent.versions.length > 0 || /\d/.test(parent.masked));

const IN_BRACKETS = /^\[[^\]\d]+\]/;

/** `## [Ei julkaistu]` above `## [1.2.0]` is the pending section, in any language. */
function foreignPending(text: string, blocks: readonly Block[], [top]: readonly Section[]): Section | undefined {
  if (top?.state !== 'released' || !top.masked.startsWith('[')) return undefined;
  const first = blocks
    .slice(0, top.first)
    .findLastIndex((block) => block.kind === 'heading' && block.depth <= top.heading.depth);
  const heading = blocks[first];
  if (heading?.kind !== 'heading' || heading.depth !== top.heading.depth) return undefined;
  const masked = maskUnseen(slice(text, titleOf(text, heading)));
  const isOnlyName = IN_BRACKETS.test(masked) && wordsOf(masked.replace(IN_BRACKETS, '')).length === 0;
  return isOnlyName && !/change ?log/i.test(masked)
    ? { state: 'unreleased', masked, versions: [], heading, first, end: top.first }
    : undefined;
}

/** Finds the release and pending headings. Each versioned one counts as released for now. */
export function findSections(text: string, blocks: readonly Block[]): Section[] {
  const sections: Section[] = [];
  let open: Section | undefined;
  const visit = (heading: Heading, index: number): void => {
    const parent = open && heading.depth > open.heading.depth ? open : undefined;
    const title = readTitle(text, heading, index, parent, sections);
    if (!title && open && (parent || isCategoryBeside(text, heading, open))) return;
    if (open) open.end = index;
    open = title && { ...title, heading, first: index, end: blocks.length };
    if (!open) return;
    if (parent && isTitleOver(parent, open, index)) sections.pop();
    sections.push(open);
  };
  for (const [index, block] of blocks.entries()) if (block.kind === 'heading') visit(block, index);
  const foreign = foreignPending(text, blocks, sections);
  return foreign ? [foreign, ...sections] : sections;
}
