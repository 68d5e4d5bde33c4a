import { BumpError } from '../error.ts';
import { applyEdits, replace, slice } from '../text/edits.ts';
import { titleOf } from './blocks.ts';
import { frame } from './edit/frame.ts';
import type { Changelog } from './model/outline.ts';
import { sectionNamed } from './notes.ts';
import { YANKED } from './style/title.ts';

/** Marks a release's heading `[YANKED]`, unless it is already. */
export function yank(log: Changelog, version: string): string {
  const { state, heading, masked } = sectionNamed(log, version);
  if (state !== 'released') {
    throw new BumpError('not-found', `${version} is not released yet, so it cannot be yanked.`, {
      offset: heading.start,
    });
  }
  if (YANKED.test(masked)) return log.text;
  const title = titleOf(log.text, heading);
  const marked = frame(log, heading, `${slice(log.text, title)} [YANKED]`);
  return applyEdits(log.text, [
    replace(
      { start: heading.underline === undefined || heading.title ? heading.start : title.start, end: heading.end },
      marked,
    ),
  ]);
}
