import { isOthers } from '../../ecosystems/paths.ts';
import { type Notice, note, warning } from '../../error.ts';
import { firstOfEach, groupBy, listSome, unique } from '../../lists.ts';
import { escapeRegExp } from '../../text/edits.ts';
import { type TextFile, whereIs } from '../../text/file.ts';
import { isPrerelease, isRelease } from '../../version/parts.ts';
import { shorten } from '../../version/spellings.ts';
import type { ReleaseNotice } from '../project.ts';
import { placeOfVerdict, takesNoLabel, type Verdict } from './places.ts';
import type { ProjectFacts } from './questions.ts';
import { isNewestRow, likeRow } from './rows.ts';
import { changesLine, type Rule } from './rules.ts';

/** What the user hears of the lines: no miss is silent. */

/** Whether a text has a version near the start of a line, as in `=head1 1.3.0` or `Release 1.3`. */
function hasLineFor({ text }: TextFile, version: string): boolean {
  const either = [version, shorten(version)].map(escapeRegExp).join('|');
  return new RegExp(`^.{0,40}(?<![\\d.])(${either})(?![\\d-]|\\.[1-9])`, 'm').test(text);
}

/** A notice for a file that has no line yet for the new version. */
export function unlessIn(file: TextFile, notice: Notice): ReleaseNotice {
  return { ...notice, isFor: (version) => !hasLineFor(file, version) };
}

const WAY_OUT = 'Add its file to "include" in .bump.json to have it move, or to "exclude" to silence this.';

const whereAre = (verdicts: readonly Verdict[]): string =>
  listSome(unique(verdicts.map(({ line }) => whereIs(line))), 10);

/** What a rule has to tell of its lines. One that warns keeps them, and one with a note moves them. */
function onRule({ tell, says }: Rule, verdicts: readonly Verdict[]): ReleaseNotice[] {
  if (tell === 'warning') return [warning(`${whereAre(verdicts)}: ${says}, so it stays. ${WAY_OUT}`)];
  if (tell === 'note')
    return [{ ...note(`${whereAre(verdicts)}: ${says}, and is brought up to date.`), isFor: isRelease }];
  return [];
}

/** One warning for each file with a list whose next row cannot be made. */
function onRows(verdicts: readonly Verdict[], project: ProjectFacts): ReleaseNotice[] {
  const newestRows = verdicts.filter(
    ({ rule, line, facts }) => rule.effect === 'row' && !isOthers(line.path) && isNewestRow(facts),
  );
  const unmade = newestRows.filter((verdict) => !placeOfVerdict(verdict, project));
  return firstOfEach(unmade, ({ line }) => line.file).map(({ line }) => {
    const hasRow = (version: string): boolean =>
      line.alike.includes(likeRow(line.holds, version)) || hasLineFor(line.file, version);
    const message = `${whereIs(line)}: gets a row with each release, but bump cannot make the next like the last. Add it by hand.`;
    return { ...warning(message), isFor: (version) => isRelease(version) && !hasRow(version) };
  });
}

function onAbsent(moving: readonly Verdict[]): ReleaseNotice[] {
  const absent = moving.filter(({ line }) => line.isAbsent);
  if (absent.length === 0) return [];
  const why = 'holds the version, but is outside the sparse checkout, so it stays.';
  return [warning(`${whereAre(absent)}: ${why} Add it with \`git sparse-checkout add\`.`)];
}

function onNumbersOnly(moving: readonly Verdict[]): ReleaseNotice[] {
  const waiting = moving.filter(({ line }) => takesNoLabel(line));
  if (waiting.length === 0) return [];
  return [{ ...note(`${whereAre(waiting)}: takes no label, so it waits for the final release.`), isFor: isPrerelease }];
}

export function noticesOnLines(verdicts: readonly Verdict[], project: ProjectFacts): ReleaseNotice[] {
  const moving = verdicts.filter(({ rule }) => changesLine(rule));
  return [
    ...[...groupBy(verdicts, ({ rule }) => rule)].flatMap(([rule, own]) => onRule(rule, own)),
    ...onRows(verdicts, project),
    ...onAbsent(moving),
    ...onNumbersOnly(moving),
  ];
}
