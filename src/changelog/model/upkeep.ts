import { BumpError } from '../../error.ts';
import { slice } from '../../text/edits.ts';
import type { Changelog } from './outline.ts';

/** Tells a changelog that a new heading would suit from one that it would spoil. */

const OPENING = '(?:[#=]+ ?|\\*\\*|__)?\\[?(?:(?:version|release)\\W{1,3}|v)?';
const NUMBER = '\\d+\\.\\d+(?:\\.\\d+)?';
// Beside headings that are understood, only a line with nothing else to say is taken for a release.
const ONLY_A_RELEASE = new RegExp(
  `^${OPENING}${NUMBER}(?:-[\\w.]+)?(?![ \\d.]*$(?<!\\.\\d+\\.\\d+))(?:,? released)?[^a-z\\r\\n]{0,40}$`,
  'im',
);
const STARTS_A_RELEASE = new RegExp(
  `^(?:(?:[-*+] +)?${OPENING}${NUMBER}|[#=*]*[ \\w-]{1,30} \\(?v?${NUMBER}\\.\\d[^a-z\\r\\n]{0,40}$|\\W{0,4}\\d{4}-\\d\\d-\\d\\d)`,
  'im',
);
const POINTER =
  /https?:\/\/(?!(?:www\.)?(?:keepachangelog\.com|semver\.org|common-changelog\.org))|\]\((?!http)|\bmoved\b|\bsee\b/i;
const ABOUT_ITS_FORMAT =
  /keep ?a ?changelog|semver|semantic version|conventional|commit guidelines|towncrier|scriv|fragment|this file/i;

/** Why no heading can go into this changelog, if none can: its releases are not headings, or it only points elsewhere. */
export function faultInUpkeep({ text, blocks, pending, releases }: Changelog): BumpError | undefined {
  const isEmpty = pending.length + releases.length === 0;
  for (const block of blocks.slice(0, releases[0]?.first)) {
    const source = block.kind === 'paragraph' || (block.kind === 'listItem' && !releases[0]) ? slice(text, block) : '';
    const line = /\d/.test(source) ? (isEmpty ? STARTS_A_RELEASE : ONLY_A_RELEASE).exec(source) : null;
    if (!line) continue;
    const message = 'this release is not a heading, so no new one can be made like it. Make the releases headings.';
    return new BumpError('unclear-changelog', message, { offset: block.start + line.index });
  }
  const pointer = (isEmpty ? blocks : []).find((block) => {
    const source = /paragraph|listItem|quote/.test(block.kind) ? slice(text, block) : '';
    return POINTER.test(source) && !(ABOUT_ITS_FORMAT.test(source) && !/\bmoved\b|no longer|\/releases/i.test(source));
  });
  const message = 'has no releases, and only points elsewhere. To keep it here, start a section with `bump add`.';
  return pointer && new BumpError('unclear-changelog', message, { offset: pointer.start });
}
