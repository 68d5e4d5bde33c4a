import type { Place, Reading } from '../../ecosystems/ecosystem.ts';
import { isGeneratedPage, isLock, isProse } from '../../ecosystems/paths.ts';
import { memoize, unique } from '../../lists.ts';
import { contains, overlaps, type Span, slice } from '../../text/edits.ts';
import { lineAbove, lineAround } from '../../text/lines.ts';
import { isRelease, isVersion } from '../../version/parts.ts';
import { hasNumbersOf } from '../../version/spellings.ts';
import { isCommitted, type PastMove } from '../moves.ts';
import type { RangeTrail } from '../project.ts';
import type { Timeline } from '../timeline.ts';
import { datesIn, withoutEscapes } from './dates.ts';
import type { FileMentions, SearchedFile } from './find.ts';
import type { Line, LineAtMove, TrailEntry } from './line.ts';
import { DOTTED, heldBy, type LineMention } from './mentions.ts';
import { heldOwnRelease, trailSinceAdded } from './questions.ts';
import { alikeOccurrences, type Occurrence, type OldText, shapeOf, trace, traceReworded } from './trace.ts';
import { CHECKSUM, checksumsIn } from './words.ts';

/** Gives each mention of a group's versions its trail. */

/** A file's text at a commit, if it was there. An empty id stands for the work tree. */
export type TextAt = (path: string, commit: string | undefined) => OldText | undefined;

// `^1.2.0`, `~> 1.2`, `1.2.*` and Maven's `[1.2.0]`.
const RANGE = /(?:[\^~<>=[]+ ?)?\d[\w.*+-]*\]?/g;
// Far from the version, this is more likely a dependency's commit than a checksum.
const COMMIT_ID = /^[\da-f]{40}$/i;
const BLANK_LINE = /\n\s*\n/;

const valuesOf = memoize((occurrences: Occurrence[]) =>
  memoize((read: LineMention['read']) => occurrences.flatMap(({ written }) => read([written]) ?? [])),
);

/** What a mention was in an older text. */
function trailEntry(today: OldText, mention: LineMention, older: OldText | undefined, release: string): TrailEntry {
  const { pattern, pieces, read } = mention;
  if (!older) return { release };
  const isLikely = ({ written }: Occurrence): boolean => hasNumbersOf(read([written]), release);
  const traced = (piece: Span): Occurrence | undefined =>
    trace(today, piece, pattern, older, isLikely) ??
    (mention.form === 'dotted' ? traceReworded(today, piece, older, release) : undefined);
  const found = pieces.flatMap((piece) => traced(piece) ?? []);
  const held = found.length === pieces.length ? read(found.map(({ written }) => written)) : undefined;
  const alike = pieces.length > 1 ? [] : valuesOf(alikeOccurrences(today, mention, pattern, older))(read);
  return { release, held, text: found[0]?.line, alike };
}

function surroundings(
  { file, path, isAbsent }: SearchedFile,
  { start, end }: Span,
): Pick<Line, 'file' | 'path' | 'isAbsent' | 'start' | 'end' | 'before' | 'after' | 'above'> {
  const line = lineAround(file.text, start);
  const [before, after] = [file.text.slice(line.start, start), file.text.slice(end, line.end)];
  return { file, path, isAbsent, start, end, before, after, above: lineAbove(file.text, line.start) };
}

/** A file's checksums, but for those beside another thing's version, such as that of a download of wick-3.2.0.tar.gz. */
function ownChecksums({ text }: OldText, releases: readonly string[]): string {
  const isOthers = (paragraph: string): boolean => {
    const versions = paragraph.match(DOTTED)?.filter(isVersion) ?? [];
    return versions.length > 0 && !versions.some((version) => releases.includes(version));
  };
  if (!CHECKSUM.test(text)) return '';
  const paragraphs = text.split(BLANK_LINE).filter((paragraph) => !isOthers(paragraph));
  return unique(paragraphs.flatMap(checksumsIn))
    .filter((checksum) => !COMMIT_ID.test(checksum))
    .join();
}

/** Whether the last release changed one of the checksums of a file, whose texts at the releases these are. */
function hasNewChecksumIn(
  path: string,
  [last, before]: readonly (OldText | undefined)[],
  { releases }: Timeline,
): boolean {
  if (isLock(path) || isProse(path) || !last || !before) return false;
  return ownChecksums(last, releases) !== ownChecksums(before, releases);
}

/** A date's line is known by its shape without the date. */
function shapeAroundDate(text: string, date: Span): string {
  const line = slice(text, lineAround(text, date.start));
  return shapeOf(line.replace(slice(text, date), '\0'));
}

/** The dates that have changed since the release before the last. */
function dateLines({ searched, timeline: { recent } }: FileMentions, texts: readonly (OldText | undefined)[]): Line[] {
  const { text } = searched.file;
  const dates = texts[0] && texts[1] ? datesIn(text, texts[1].text) : [];
  return dates.map((date): Line => {
    const shape = shapeAroundDate(text, date);
    const alikeIn = (source: string): Span[] =>
      datesIn(source, '').filter((other) => shapeAroundDate(source, other) === shape);
    const ours = alikeIn(text);
    const position = ours.findIndex(({ start }) => start === date.start);
    const trail = recent.map(({ release, day }, index): TrailEntry => {
      const older = texts[index]?.text ?? '';
      const theirs = alikeIn(older);
      // Among several lines alike, the order tells which is which.
      const twin =
        theirs.length === ours.length || theirs.length === 1
          ? theirs[Math.min(position, theirs.length - 1)]
          : undefined;
      return { release, day, held: twin && withoutEscapes(slice(older, twin)) };
    });
    return {
      ...surroundings(searched, date),
      form: 'date',
      holds: withoutEscapes(slice(text, date)),
      write: () => '',
      trail,
      atMoves: [],
      alike: [],
    };
  });
}

const labelIn = (held = ''): string => held.replace(/^[\d.]+/, '');

/** Whether the same text followed the version at every final tag: `1.1.0.next` at v1.1.0, and `1.2.0.next` at v1.2.0. */
function alwaysHadSuffix(line: Line, suffix: string): boolean {
  const hasSuffix = (held: string | undefined): boolean => labelIn(held) === suffix;
  // One tag is enough if the line had it before that release's commit too.
  const wasCarried = line.atMoves.some(
    ({ to, before, after }) => isRelease(to) && before !== after && hasSuffix(before) && hasSuffix(after),
  );
  const tagsNeeded = wasCarried ? 1 : 2;
  const seen = trailSinceAdded(line);
  return seen.length >= tagsNeeded && seen.every((entry) => heldOwnRelease(entry) && hasSuffix(entry.held));
}

/** A suffix that a line always had is text and no label, so only the `1.2.0` of `1.2.0.next` is the version. */
function withoutFixedSuffix(line: Line): Line {
  const { holds, trail, pointer, form, file, start } = line;
  const label = labelIn(holds);
  const numbers = /^\d+\.\d+\.\d+(?=[-.][a-z])/i.exec(slice(file.text, line))?.[0];
  if (form !== 'dotted' || pointer || numbers === undefined || !alwaysHadSuffix(line, label)) return line;
  const bare = (held: string | undefined): string | undefined => held?.replace(label, '');
  const end = start + numbers.length;
  return {
    ...line,
    end,
    after: file.text.slice(end, line.end) + line.after,
    holds: numbers,
    trail: trail.map((entry) => ({
      ...entry,
      held: bare(entry.held),
      alike: entry.alike?.map((held) => bare(held) ?? ''),
    })),
    atMoves: line.atMoves.map((move) => ({ ...move, before: bare(move.before), after: bare(move.after) })),
    alike: line.alike.map((held) => bare(held) ?? ''),
  };
}

/** `reading` is what the file's ecosystem makes of it. */
export function linesWithTrails(
  found: FileMentions,
  textAt: TextAt,
  head: string | undefined,
  reading: Reading | undefined,
): Line[] {
  const { searched, timeline, mentions } = found;
  const { file, path, places } = searched;
  const texts = timeline.recent.map(({ commit }) => textAt(path, commit));
  const declarations = reading?.places.filter(({ role }) => role === 'declaration') ?? [];
  const pointed = new Map([...declarations, ...places].map((place) => [place.start, place]));
  const hasNewChecksum = hasNewChecksumIn(path, texts, timeline);
  const isGenerated = isGeneratedPage(path, file.text);
  const atMove = (mention: LineMention, move: PastMove): LineAtMove => {
    const { from = '', to } = move;
    const [before, after] = isCommitted(move)
      ? [textAt(path, move.parent), textAt(path, move.id)]
      : [textAt(path, head), file];
    return {
      from,
      to,
      before: trailEntry(file, mention, before, from).held,
      after: trailEntry(file, mention, after, to).held,
    };
  };
  const lines = mentions
    .map(
      (mention): Line => ({
        ...surroundings(searched, mention),
        form: mention.form,
        holds: heldBy(mention, file.text),
        write: mention.write,
        trail: timeline.recent.map(({ release }, index) => trailEntry(file, mention, texts[index], release)),
        atMoves: timeline.lastMoves.map((move) => atMove(mention, move)),
        alike: trailEntry(file, mention, file, '').alike ?? [],
        pointer: pointed.get(mention.start),
        isForeign: reading?.foreign?.some((span) => contains(span, mention)),
        hasNewChecksum,
        isGenerated,
      }),
    )
    .map(withoutFixedSuffix);
  // A date goes with the version only in a file in which the last release changed that.
  if (isGenerated || lines.every(({ trail: [last, before] }) => last?.held === before?.held)) return lines;
  return [...lines, ...dateLines(found, texts).filter((date) => !places.some((place) => overlaps(place, date)))];
}

export function rangeTrail(
  place: Place,
  path: string,
  { recent: [last], lastMoves }: Timeline,
  textAt: TextAt,
): RangeTrail | undefined {
  const writtenAt = (commit: string | undefined): string | undefined => {
    const older = textAt(path, commit);
    return older && trace(place.file, place, RANGE, older, () => false)?.written;
  };
  const move = lastMoves.find(({ to }) => to === last?.release);
  const [text, before, after] = [last?.commit, move?.parent, move?.id].map(writtenAt);
  return text === undefined
    ? undefined
    : { text, wasMoved: before !== undefined && after !== undefined && before !== after };
}
