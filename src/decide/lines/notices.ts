import { isOthers } from '../../ecosystems/paths.ts';
import { type Notice, note, warning } from '../../error.ts';
import { groupBy, listSome, unique } from '../../lists.ts';
import { escapeRegExp } from '../../text/edits.ts';
import { type TextFile, whereIs } from '../../text/file.ts';
import { isPrerelease, isRelease } from '../../version/parts.ts';
import { isShort, seriesOf, shorten } from '../../version/spellings.ts';
import type { ReleaseNotice } from '../project.ts';
import { placeOfVerdict, takesNoLabel, type Verdict } from './places.ts';
import { isNewestRow, type ProjectFacts } from './questions.ts';
import { changesLine } from './rules.ts';

/** What the user hears of the lines: no miss goes without a word. */

/** A notice for a file that has no line yet for the new version. */
export function unlessIn({ text }: TextFile, notice: Notice): ReleaseNotice {
  const starts = (version: string) =>
    new RegExp(
      `^.{0,40}(?<![\\d.])(${escapeRegExp(version)}|${escapeRegExp(shorten(version))})(?![\\d-]|\\.[1-9])`,
      'm',
    );
  return { ...notice, isFor: (version) => !starts(version).test(text) };
}

const WAY_OUT = 'Add its file to "include" in .bump.json to have it move, or to "exclude" to silence this.';

const whereAre = (judged: readonly Verdict[]): string => listSome(unique(judged.map(({ line }) => whereIs(line))), 10);

function onRule(judged: readonly Verdict[]): ReleaseNotice[] {
  const { tell, says, effect } = judged[0]?.rule ?? {};
  if (tell === 'warning') return [warning(`${whereAre(judged)}: ${says}, so it stays. ${WAY_OUT}`)];
  if (tell === 'note' && effect === 'moves')
    return [{ ...note(`${whereAre(judged)}: ${says}, and is brought up to date.`), isFor: isRelease }];
  return [];
}

function onRow({ line }: Verdict): ReleaseNotice {
  const next = (version: string): string => (isShort(line.holds) ? seriesOf(version) : version);
  const message = `${whereIs(line)}: gets a row with each release, but bump cannot make the next like the last. Add it by hand.`;
  const isMissing = unlessIn(line.file, warning(message)).isFor;
  return {
    ...warning(message),
    isFor: (version) => isRelease(version) && !line.alike.includes(next(version)) && isMissing?.(version) !== false,
  };
}

export function noticesOnLines(judged: readonly Verdict[], context: ProjectFacts): ReleaseNotice[] {
  const moving = judged.filter(({ rule }) => changesLine(rule));
  const absent = moving.filter(({ line }) => line.isAbsent);
  const numeric = moving.filter(({ line }) => takesNoLabel(line));
  const rows = judged.filter(
    (it) =>
      it.rule.effect === 'row' && !isOthers(it.line.path) && isNewestRow(it.facts) && !placeOfVerdict(it, context),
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
