import { groupBy } from '../../lists.ts';
import { blank, findVersions, isPendingTitle, maskUnseen, readSlots, wordsOf } from '../style/title.ts';

/** Tells the lines that head a release from other text at the margin. */

const MAX_LENGTH = 120;
// `Version` and `Changes in lamp`, or `released` and a short code name.
const MAX_WORDS_BEFORE = 4;
const MAX_WORDS_AFTER = 3;
// `Upgrade to 1.2.0` and `- Need wick 1.2.0` are about a version, and are not its release.
const IS_PROSE = /^[-+*] +\D*\w \D*$|\b(to|from|with|than|and|needs?|requires?)\W*$/i;
// `2030-05-15`, as it opens `2030-05-15: 1.2.0`
const LEADING_DATE = /\d[\d/.-]{5,9}/g;

/** What stands before a line's version, if the line could head a release: `**Release ` of `**Release 1.2.0**`. */
function openingOf(line: string): string | undefined {
  if (line.length > MAX_LENGTH || !/^\S/.test(line) || !/\d\.\d/.test(line)) return undefined;
  const masked = maskUnseen(line);
  const [version] = findVersions(masked);
  if (!version) return undefined;
  const { date, placeholder } = readSlots(masked);
  const rest = blank(blank(masked, date), placeholder);
  const [before, after] = [rest.slice(0, version.start), rest.slice(version.end)];
  const isTerse = wordsOf(after).length <= MAX_WORDS_AFTER && !/[a-z]{2}\.$/i.test(after);
  if (wordsOf(before).length > MAX_WORDS_BEFORE || IS_PROSE.test(before) || !(isTerse || date)) return undefined;
  return before
    .replace(LEADING_DATE, '')
    .replace(/[\s\ue000]+/g, ' ')
    .toLowerCase();
}

/** The indices of the lines that head a section. A line that is not to be looked at is given as ''. */
export function sectionLines(lines: readonly string[]): Set<number> {
  const shaped = lines.flatMap((line, index) => {
    const shape = openingOf(line);
    return shape === undefined ? [] : { index, shape };
  });
  // A project may have changed its style, so the newest shape that recurs counts beside the commonest.
  const byShape = [...groupBy(shaped, ({ shape }) => shape).values()];
  const [commonest = []] = byShape.toSorted((a, b) => b.length - a.length);
  const newest = byShape.find((alike) => alike.length > 1) ?? [];
  const releases = [...commonest, ...newest].map(({ index }) => index);
  const first = releases.reduce((least, index) => Math.min(least, index), lines.length);
  const pending = lines
    .slice(0, first)
    .flatMap((line, index) =>
      /^(?![-+*] )\S/.test(line) && line.length <= MAX_LENGTH && !/\.$/.test(line) && isPendingTitle(maskUnseen(line))
        ? index
        : [],
    );
  return new Set([...pending, ...releases]);
}
