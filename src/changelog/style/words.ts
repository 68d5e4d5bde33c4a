import { type Edit, replace, type Span, shift, slice, spanOf } from '../../text/edits.ts';
import type { Template } from './template.ts';
import { wordsOf, YANKED } from './title.ts';

/** Tells the words that every heading has ("Release", "released on") from those of one release (a code name). */

const CLOSERS = /^[\])）】］*_`\ue000\ue001]*/;
const SEPARATOR = /(?:\s+[-–—/|:·]+|,)?\s*[([（【［*_`\ue000]*$/;
const GENERIC = /^(?:released?|version|on|at|date|published|diff|compare|commits)$/i;

/** The text before, between and after the slots. With no date, the middle one is empty. */
function gapsOf({ title, version, date, placeholder }: Template): [Span, Span, Span] {
  const versions = version && { start: (version.since ?? version).start, end: version.end };
  const slots = [versions, date ?? placeholder].filter((slot) => slot !== undefined).sort((a, b) => a.start - b.start);
  const [first = { start: 0, end: 0 }, second] = slots;
  return [
    { start: 0, end: first.start },
    { start: first.end, end: second?.start ?? first.end },
    { start: (second ?? first).end, end: title.length },
  ];
}

/** What a gap says, in a form that is the same for every release of one style. */
function gapText(template: Template, index: number): string {
  const gap = gapsOf(template)[index];
  return gap
    ? slice(template.masked, gap)
        .replace(YANKED, '')
        .replace(/[\ue000\ue001]+/g, '\ue000')
    : '';
}

/** Cuts a gap down to what closes the slot before it and opens the one after it. */
function cutWords(template: Template, gap: Span, isLast: boolean): Edit {
  const [masked, title] = [slice(template.masked, gap), slice(template.title, gap)];
  const head = CLOSERS.exec(masked)?.[0].length ?? 0;
  const open: string[] = [];
  let closers = '';
  for (const { 0: mark, index } of masked.slice(head).matchAll(/[([（【［]|[\])）】］][\ue000\ue001]*/g)) {
    if ('([（【［'.includes(mark)) open.push(mark);
    else if (open.pop() === undefined) closers += title.slice(head + index, head + index + mark.length);
  }
  // Emphasis or a tag that opened before the version closes after the words.
  const isWrapped = /^(\*\*|__|\ue000)/.test(template.masked) && head < masked.length;
  const trailing = (isWrapped && /(\*\*|__|(<\/\w+>)+)$/.exec(title)?.[0]) || '';
  const separator = title.slice(masked.search(SEPARATOR));
  const tail = isLast ? trailing : open.every((mark) => separator.includes(mark)) ? separator : ` ${open.join('')}`;
  return replace({ start: gap.start + head, end: gap.end }, closers + tail);
}

/** A name before the version is the project's, unless each release has another. Then only shared words stay. */
function cutPrefix(own: string, theirs: readonly string[], gap: Span): Edit | undefined {
  const all = [own, ...theirs];
  if (all.length < 3 || new Set(all).size < all.length || all.some((text) => wordsOf(text).length === 0))
    return undefined;
  const shared = own
    .split(/(?<=\s)/)
    .filter((piece) => wordsOf(piece).length > 0 && theirs.every((text) => text.includes(piece)));
  const opening = /[([]*$/.exec(own)?.[0] ?? '';
  return replace(gap, shared.join('') + opening);
}

/** Words recur if the next release has them too, and no other has different ones in their place. */
function recur(own: string, theirs: readonly string[]): boolean {
  const [words = [], ...others] = [own, ...theirs].map(wordsOf);
  const same = (other: string[]): boolean => other.join() === words.join();
  return (
    words.every((word) => GENERIC.test(word)) ||
    (others.slice(0, 1).some(same) && others.every((it) => it.length === 0 || same(it)))
  );
}

/** The cuts that rid a heading of the words of its own release, judged by the headings of `others` like it. */
export function cutOneOffWords(template: Template, others: readonly Template[]): Edit[] {
  return gapsOf(template).flatMap((gap, index) => {
    const [own = '', ...theirs] = [template, ...others].map((it) => gapText(it, index));
    const yanked = YANKED.exec(slice(template.masked, gap));
    const stays = recur(own, theirs) && !(yanked && wordsOf(own).length === 0);
    const cut = index === 0 ? cutPrefix(own, theirs, gap) : stays ? undefined : cutWords(template, gap, index === 2);
    return cut ?? (yanked ? replace(shift(spanOf(yanked), gap.start), '') : []);
  });
}

/** What stands between the version and the date, without link syntax: ` - ` or ` (`. */
export function separatorOf(template: Template): string {
  return gapText(template, 1).replace(CLOSERS, '');
}

/** The words that follow a pending heading's version, such as a code name, without its placeholder. */
export function ownWords(template: Template): string {
  const { title, masked, version, placeholder } = template;
  const start = (version?.end ?? 0) + (CLOSERS.exec(masked.slice(version?.end))?.[0].length ?? 0);
  const slot = placeholder && placeholder.start >= start ? placeholder : undefined;
  const before = title.slice(start, slot?.start);
  const after = slot ? title.slice(slot.end).replace(CLOSERS, '') : '';
  const words = (slot ? before.replace(SEPARATOR, '') : before) + after;
  const seen = wordsOf(masked.slice(start, slot?.start) + (slot ? masked.slice(slot.end) : ''));
  return version && !template.date && seen.some((word) => !GENERIC.test(word)) ? words : '';
}
