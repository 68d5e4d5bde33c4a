import { formatDate } from '../../changelog/style/date-format.ts';
import type { Move, Place } from '../../ecosystems/ecosystem.ts';
import { holdsOnlyNumbers } from '../../ecosystems/paths.ts';
import { followerAt } from '../../ecosystems/places.ts';
import { BumpError } from '../../error.ts';
import { groupBy, partition } from '../../lists.ts';
import { overlaps, type Span, slice } from '../../text/edits.ts';
import { paragraphAround } from '../../text/lines.ts';
import { isRelease, isVersion, withoutBuild } from '../../version/parts.ts';
import { isShort, meaningOf, seriesOf, shorten, spellLike } from '../../version/spellings.ts';
import { dateFormatOf } from './dates.ts';
import type { Line } from './line.ts';
import {
  firstOfLevel,
  heldOwnRelease,
  isOwnDeclaration,
  type LineFacts,
  type ProjectFacts,
  waitsForFinal,
  withoutPartName,
} from './questions.ts';
import { nextRow } from './rows.ts';
import { type Rule, ruleFor } from './rules.ts';
import { anchorOf } from './trace.ts';

/** Turns a line and its rule into a place, which knows its text for the next version. */

/** A line, and the rule that decides it. */
export interface Verdict {
  line: Line;
  facts: LineFacts;
  rule: Rule;
}

export function judge(line: Line, project: ProjectFacts, more?: Partial<LineFacts>): Verdict {
  const { file, start, before, after, pointer } = line;
  const text = before + slice(file.text, line) + after;
  const facts = {
    ...line,
    ...project,
    text,
    paragraph: paragraphAround(file.text, start),
    isInManifest: pointer !== undefined,
    ...more,
  };
  return { line, facts, rule: ruleFor(facts) };
}

/** Tells the mentions that share a line. */
export const rowKey = ({ start, before, path }: Line): string => `${start - before.length} ${path}`;

// The `from: "` of `.package(url: "…", from: "`.
const LAST_WORD = /[a-z]*[^a-z]*$/i;
// The `kit/wick-core "` of `(defproject kit/wick-core "`.
const LAST_NAME = /[a-z][\w.]*[/-][\w./-]*\W*$/i;
const TELLING_LETTERS = 8;

const isTelling = (words: string): boolean => words.replace(/[^a-z]/gi, '').length >= TELLING_LETTERS;

/** What a line has in common with those like it: its last word within its file, or longer words anywhere. */
function likenesses({ path, above, before, after, holds, form }: Line): string[] {
  // `LAMP_MINOR 2` and `LAMP_PATCH 0` differ only in the part's name.
  if (form === 'part') return [`${path} part ${anchorOf(withoutPartName(before))}`];
  const near = before.slice(-60).replace(/v$/, '');
  const [word = '', name = ''] = [LAST_WORD, LAST_NAME].map((pattern) => anchorOf(pattern.exec(near)?.[0] ?? ''));
  const anywhere = [anchorOf(before), name].filter(isTelling);
  // A banner at the top of each file is the same with the line above it, however few its words.
  const twoLines = above.trim() === '' ? [] : [`${above}\n${before}${after}`];
  return [`${path} ${word}`, ...anywhere, ...twoLines].map((words) => `${form} ${holds} ${words}`);
}

/** Judges each line on its own, and then those that stay again, beside the lines that move. */
export function judgeAll(lines: readonly Line[], project: ProjectFacts): Verdict[] {
  const verdicts = lines.map((line) => judge(line, project));
  const moving = verdicts.filter(({ rule }) => rule.effect === 'moves').map(({ line }) => line);
  const wholeVersions = moving.filter(({ form }) => form !== 'part');
  const onMovingLines = new Set(wholeVersions.map((line) => `${line.holds} ${rowKey(line)}`));
  const likeMoving = new Set(moving.flatMap(likenesses));
  return verdicts.map((verdict) => {
    const { line, rule } = verdict;
    if (rule.effect !== 'stays' || moving.length === 0) return verdict;
    const isBesideMoving = onMovingLines.has(`${line.holds} ${rowKey(line)}`);
    const isLikeMoving = likenesses(line).some((key) => likeMoving.has(key));
    return isBesideMoving || isLikeMoving ? judge(line, project, { isBesideMoving, isLikeMoving }) : verdict;
  });
}

/** Whether a line has two numbers for a minor release and three for a patch: `1.2`, `1.2.1`, `1.3`. */
export function dropsZero({ holds, trail }: Pick<Line, 'holds' | 'trail'>): boolean {
  const [minors, patches] = partition(
    trail.filter(({ held }) => held !== undefined),
    ({ release }) => release.endsWith('.0'),
  );
  const isSeries = patches.some(({ held = '' }) => isShort(held));
  const hasHadThree = [holds, ...trail.filter(heldOwnRelease).map(({ held }) => held)].some(isVersion);
  return !isSeries && isShort(minors[0]?.held ?? '') && hasHadThree;
}

/** A version as a dotted line spells it. */
function spellDotted({ line, facts }: Verdict, version: string, move: Move, project: ProjectFacts): string {
  const written = slice(line.file.text, line);
  const hasSeenPatch = line.trail.some(({ release, held }) => held !== undefined && !release.endsWith('.0'));
  // Until a patch release shows otherwise, `VERSION = "1.2"` in a project at 1.2 is its version, and not its series.
  const isShortVersion = isShort(written) && project.writesTwoNumbers && !hasSeenPatch && isOwnDeclaration(facts);
  const mayHaveThree = dropsZero(line) || isShortVersion;
  if (isShort(written) && !mayHaveThree) return seriesOf(version);
  const own = written.includes('+') ? version : withoutBuild(version);
  const text =
    line.pointer && !isShort(written)
      ? line.pointer.spell({ ...move, version })
      : spellLike(own, isRelease(written) ? move.example : written);
  return mayHaveThree && !move.isExact ? shorten(text) : text;
}

/** `versionCode 041` → `versionCode 042` */
function spellCounter(old: string, { version, previous, development }: Move): string {
  return development || version === previous ? old : String(Number(old) + 1).padStart(old.length, '0');
}

function spellDateOfLine(line: Line, { version, previous, day }: Move): string {
  const old = slice(line.file.text, line);
  if (!isRelease(version) || version === previous) return old;
  const format = dateFormatOf(line);
  if (format) return formatDate(day, format).replace(/[-./]/g, old.includes('\\') ? '\\$&' : '$&');
  throw new BumpError('ambiguous-date', `the date ${old} may have the day or the month first, so it stays as it is.`);
}

function spellVersion(verdict: Verdict, move: Move, project: ProjectFacts): string {
  const {
    line,
    facts,
    rule: { effect },
  } = verdict;
  const skipsPrereleases = effect !== 'moves' || waitsForFinal(facts) || takesNoLabel(line);
  if (skipsPrereleases && !isRelease(move.version)) return slice(line.file.text, line);
  const isOfLevel = effect === 'minor' || effect === 'major';
  // `~> 1.2.1`, which was raised by hand, does not go back to 1.2.0 at the next patch.
  const isInLevel = isOfLevel && firstOfLevel(meaningOf(line.holds), effect) === firstOfLevel(move.version, effect);
  if (isInLevel && isRelease(line.holds)) return slice(line.file.text, line);
  const version = isOfLevel ? firstOfLevel(move.version, effect) : move.version;
  return line.form === 'dotted' ? spellDotted(verdict, version, move, project) : line.write(version);
}

export const takesNoLabel = ({ file, path, start, form }: Line): boolean =>
  form === 'dotted' && holdsOnlyNumbers(path, file.text, start);

export function placeOfVerdict(verdict: Verdict, project: ProjectFacts): Place | undefined {
  const { line, facts, rule } = verdict;
  if (rule.effect === 'stays' || line.isAbsent) return undefined;
  const learned = (span: Span, spell: Place['spell'], version?: string): Place => ({
    ...followerAt(line.file, span, rule.says, spell),
    version,
    isLearned: true,
  });
  if (rule.effect === 'counts') return learned(line, (move) => spellCounter(slice(line.file.text, line), move));
  if (rule.effect === 'dates') return learned(line, (move) => spellDateOfLine(line, move));
  if (rule.effect !== 'row')
    return learned(line, (move) => spellVersion(verdict, move, project), line.form === 'part' ? undefined : line.holds);
  const row = nextRow(line, facts);
  return row && learned(row, row.spell);
}

/** A date goes with the version on its line. Where that is a row's, or skips this release, so does the date. */
function datePlace(verdict: Verdict, neighbours: readonly Verdict[], project: ProjectFacts): Place | undefined {
  const effects = neighbours.filter(({ line }) => line.form === 'dotted').map(({ rule }) => rule.effect);
  const place = effects.includes('row') ? undefined : placeOfVerdict(verdict, project);
  const level = effects.includes('moves')
    ? undefined
    : effects.find((effect) => effect === 'major' || effect === 'minor');
  if (!place || !level) return place;
  const old = slice(place.file.text, place);
  return { ...place, spell: (move) => (firstOfLevel(move.version, level) === move.version ? place.spell(move) : old) };
}

/** The places of these lines, but for those that overlap one that is `taken`. */
export function placesOfVerdicts(
  verdicts: readonly Verdict[],
  taken: readonly Place[],
  project: ProjectFacts,
): Place[] {
  const byFile = groupBy(taken, ({ file }) => file.realPath);
  const byRow = groupBy(verdicts, ({ line }) => rowKey(line));
  const places: Place[] = [];
  for (const verdict of verdicts) {
    const { line } = verdict;
    const place =
      line.form === 'date'
        ? datePlace(verdict, byRow.get(rowKey(line)) ?? [], project)
        : placeOfVerdict(verdict, project);
    const others = byFile.get(line.file.realPath) ?? [];
    if (!place || others.some((other) => overlaps(other, place) || other.start === place.start)) continue;
    others.push(place);
    byFile.set(line.file.realPath, others);
    places.push(place);
  }
  return places;
}
