import { BumpError } from '../../error.ts';
import { slice } from '../../text/edits.ts';
import { checkTop } from './history.ts';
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

/** Where a release stands that is not a heading, above all that are. */
export function releaseThatIsNoHeading({ text, blocks, pending, releases }: Changelog): number | undefined {
  const pattern = pending.length + releases.length === 0 ? STARTS_A_RELEASE : ONLY_A_RELEASE;
  for (const block of blocks.slice(0, releases[0]?.first)) {
    const source = block.kind === 'paragraph' || (block.kind === 'listItem' && !releases[0]) ? slice(text, block) : '';
    const line = /\d/.test(source) ? pattern.exec(source) : null;
    if (line) return block.start + line.index;
  }
  return undefined;
}

/** Why no heading can go into this changelog, if none can: its releases are not headings, or it only points elsewhere. */
export function faultInUpkeep(log: Changelog): BumpError | undefined {
  const { text, blocks, pending, releases } = log;
  const offset = releaseThatIsNoHeading(log);
  if (offset !== undefined)
    return new BumpError(
      'unclear-changelog',
      'this release is not a heading, so no new one can be made like it. Make the releases headings.',
      { offset },
    );
  const isEmpty = pending.length + releases.length === 0;
  const pointer = (isEmpty ? blocks : []).find((block) => {
    const source = /paragraph|listItem|quote/.test(block.kind) ? slice(text, block) : '';
    return POINTER.test(source) && !(ABOUT_ITS_FORMAT.test(source) && !/\bmoved\b|no longer|\/releases/i.test(source));
  });
  const message = 'has no releases, and only points elsewhere. To keep it here, start a section with `bump add`.';
  return pointer && new BumpError('unclear-changelog', message, { offset: pointer.start });
}

/** Refuses a changelog that no release can go into. */
export function checkEditable(log: Changelog): undefined {
  checkTop(log);
  const fault = faultInUpkeep(log);
  if (fault) throw fault;
}
