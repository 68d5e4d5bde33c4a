import { formatDate, parseDay } from '../../changelog/style/date-format.ts';
import { learnDateFormat } from '../../changelog/style/date-learner.ts';
import { findDate, type WrittenDate } from '../../changelog/style/date-reader.ts';
import type { Place } from '../../ecosystems/ecosystem.ts';
import { shift, slice } from '../../text/edits.ts';
import { pathFrom } from '../../text/paths.ts';
import { isRelease } from '../../version/parts.ts';
import { placesOf } from '../project.ts';
import { learnedAt } from './lines.ts';
import type { Study } from './study.ts';
import { lineAround } from './text.ts';

const DAY = 24 * 60 * 60 * 1000;
const WEEKS = Array.from({ length: 43 }, (_, index) => index - 21);

function dateIn(line: string): WrittenDate | undefined {
  const blanked = line.replace(/(?<![\d.])(?!(19|20)\d\d\.)\d+\.\d+\.(?!(19|20)\d\d\b)\d+/g, (version) =>
    '#'.repeat(version.length),
  );
  return /(19|20)\d\d/.test(blanked) ? findDate(blanked) : undefined;
}

/** The dates on the version's own lines that the last release changed, or that are its day. */
export function learnDates({ group, repository }: Study): Place[] {
  const commit = group.moves.find(({ to }) => isRelease(to))?.commit;
  // A history that was imported at once has no dates to go by.
  const hasDates = group.moves.some((move) => move.commit.day !== commit?.day && move.commit.day !== '');
  return placesOf(group).flatMap((place) => {
    const { file } = place;
    const line = place.role === 'declaration' || place.isLearned ? lineAround(file.text, place.start) : undefined;
    const date = line && commit?.day ? dateIn(slice(file.text, line)) : undefined;
    if (!line || !date || !commit) return [];
    const path = pathFrom(repository.root, file.realPath);
    const hunk = commit.diffs.get(path)?.hunks.find(({ added }) => added.some((it) => it.includes(date.text)));
    const olds = hunk?.removed.flatMap((it) => dateIn(it) ?? []) ?? [];
    try {
      // May is both a month's name and its short form, which only earlier dates tell apart.
      const earlier = group.moves.flatMap(
        (move) => move.commit.diffs.get(path)?.hunks.flatMap(({ removed }) => removed) ?? [],
      );
      const format = learnDateFormat(date, () => earlier.flatMap((it) => dateIn(it) ?? []), 0);
      const written = (days: number): string =>
        formatDate(new Date(parseDay(commit.day).getTime() + days * DAY), format);
      const isNear = WEEKS.some((days) => written(days) === date.text);
      const isChanged = olds.every(({ text }) => text !== date.text);
      // A date far from its commit's says when something else changed.
      const isOwn = written(0) === date.text || (isChanged && (isNear || !hasDates));
      if (olds.length === 0 || !isOwn) return [];
      return learnedAt({ file, ...shift(date, line.start) }, "date on the version's line", false, (move) =>
        move.development || move.textOf(place) === slice(file.text, place) ? date.text : formatDate(move.day, format),
      );
    } catch {
      group.remarks.push({
        level: 'warning',
        message: `${file.path}: the date ${date.text} may have the day or the month first, so it stays as it is.`,
      });
      return [];
    }
  });
}
