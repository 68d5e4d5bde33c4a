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
const NAMES_A_RELEASE =
  /^\W*(?:change ?log|changes|news|release notes|what.s new|new)\W+(?:in|for|of|with)\b|\bchanges (?:between|from)\b/i;

/**
 * Whether a heading that holds a version is that release's own, and not one such as "Upgrading from 1.0".
 * `before` is its text before the version, and `above` the section before it.
 */
function isReleaseHeading(masked: string, before: string, nested: boolean, above: Section | undefined): boolean {
  const hasPrefix = /[a-z]/i.test(before);
  if (!nested && !hasPrefix) return true;
  const { date, placeholder } = readSlots(masked);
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

/** Finds the release and pending headings. Each versioned one counts as released for now. */
export function findSections(text: string, blocks: readonly Block[]): Section[] {
  const sections: Section[] = [];
  let open: Section | undefined;
  blocks.forEach((heading, index) => {
    if (heading.kind !== 'heading') return;
    const parent = open && heading.depth > open.heading.depth ? open : undefined;
    // Most headings are categories.
    if (parent && sections.length > 1 && !/\d/.test(text.slice(heading.start, heading.end))) return;
    const plain = parent ? null : PLAIN_RELEASE.exec(text.slice(heading.start, heading.end));
    if (plain) {
      if (open) open.end = index;
      open = {
        state: 'released',
        heading,
        masked: plain[1] ?? '',
        versions: [plain[2] ?? ''],
        first: index,
        end: blocks.length,
      };
      sections.push(open);
      return;
    }
    const title = slice(text, titleOf(text, heading));
    const masked = title.length > MAX_TITLE_LENGTH ? '' : maskUnseen(title);
    const found = findVersions(masked).filter(({ written }) => !/\.x$/i.test(written));
    const before = masked.slice(0, (found[0]?.since ?? found[0])?.start);
    const versioned = found.length > 0 && isReleaseHeading(masked, before, parent !== undefined, sections.at(-1));
    const mayBePending = !parent || (sections.length === 1 && saysUnreleased(masked) && couldGroup(parent, index));
    const isSection = versioned || (mayBePending && isPendingTitle(masked));
    // Some files set categories at the level of their releases.
    if (!isSection && (parent || (heading.depth === open?.heading.depth && kindOf(title)))) return;

    if (open) open.end = index;
    const isTitle =
      parent && couldGroup(parent, index) && (!versioned || parent.versions[0] || /\d/.test(parent.masked));
    if (isTitle) sections.pop();
    const versions = versioned ? found.map(({ written }) => written) : [];
    const state = versioned ? 'released' : 'unreleased';
    open = isSection ? { state, heading, masked, versions, first: index, end: blocks.length } : undefined;
    if (open) sections.push(open);
  });
  return sections;
}
