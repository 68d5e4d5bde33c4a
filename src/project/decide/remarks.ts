import { isNotes } from '../../changelog/names.ts';
import { isLock, isOthers, isProse } from '../../ecosystems/paths.ts';
import { type Notice, note, warning } from '../../error.ts';
import { groupBy, listSome, unique } from '../../lists.ts';
import { escapeRegExp, slice } from '../../text/edits.ts';
import { type TextFile, whereIs } from '../../text/file.ts';
import { isPrerelease, isRelease } from '../../version/parts.ts';
import { isShort, shorten } from '../../version/spellings.ts';
import type { Remark } from '../project.ts';
import { type Context, type Judged, placeOf, takesNoLabel } from './places.ts';
import { isLate, isNewestRow, isUpToDate, movedAt, wasShifted } from './trail.ts';

/** What the user hears of the lines: no miss goes without a word. */

/** A notice for a file that has no line yet for the new version. */
export function unlessIn({ text }: TextFile, notice: Notice): Remark {
  const starts = (version: string) =>
    new RegExp(
      `^.{0,40}(?<![\\d.])(${escapeRegExp(version)}|${escapeRegExp(shorten(version))})(?![\\d-]|\\.[1-9])`,
      'm',
    );
  return { ...notice, isFor: (version) => !starts(version).test(text) };
}

const WAY_OUT = 'Add its file to "include" in .bump.json to have it move, or to "exclude" to silence this.';

const whereAre = (judged: readonly Judged[]): string => listSome(unique(judged.map(({ line }) => whereIs(line))), 10);

function onRule(judged: readonly Judged[]): Remark[] {
  const { tell, says, effect } = judged[0]?.rule ?? {};
  if (tell === 'warning') return [warning(`${whereAre(judged)}: ${says}, so it stays. ${WAY_OUT}`)];
  if (tell === 'note' && effect === 'moves')
    return [{ ...note(`${whereAre(judged)}: ${says}, and is brought up to date.`), isFor: isRelease }];
  const moved = judged.filter(
    ({ facts }) =>
      ![isLock, isNotes].some((test) => test(facts.path)) &&
      isUpToDate(facts) &&
      (movedAt(facts, 0) || wasShifted(facts) || (isLate(facts) && isProse(facts.path))),
  );
  return tell === 'if moved' && moved.length > 0
    ? [note(`${whereAre(moved)}: moved with the last release, but stays, as it ${says}.`)]
    : [];
}

function onRow({ line }: Judged): Remark {
  const next = (version: string): string =>
    isShort(slice(line.file.text, line)) ? version.split('.', 2).join('.') : version;
  const message = `${whereIs(line)}: gets a row with each release, but bump cannot make the next like the last. Add it by hand.`;
  const isMissing = unlessIn(line.file, warning(message)).isFor;
  return {
    ...warning(message),
    isFor: (version) => isRelease(version) && !line.kin.includes(next(version)) && isMissing?.(version) !== false,
  };
}

export function remarksOn(judged: readonly Judged[], context: Context): Remark[] {
  const moving = judged.filter(({ rule }) => !/stays|row/.test(rule.effect));
  const absent = moving.filter(({ line }) => line.isAbsent);
  const numeric = moving.filter(({ line }) => takesNoLabel(line));
  const rows = judged.filter(
    (it) => it.rule.effect === 'row' && !isOthers(it.line.path) && isNewestRow(it.facts) && !placeOf(it, context),
  );
  const sparse = `${whereAre(absent)}: holds the version, but is outside the sparse checkout, so it stays. Add it with \`git sparse-checkout add\`.`;
  return [
    ...[...groupBy(judged, ({ rule }) => rule).values()].flatMap(onRule),
    ...[...groupBy(rows, ({ line }) => line.file).values()].flatMap((own) => own.slice(0, 1).map(onRow)),
    ...(absent.length > 0 ? [warning(sparse)] : []),
    ...(numeric.length > 0
      ? [{ ...note(`${whereAre(numeric)}: takes no label, so it waits for the final release.`), isFor: isPrerelease }]
      : []),
  ];
}
