import type { Place, Reading } from '../../ecosystems/ecosystem.ts';
import { isLock, isProse } from '../../ecosystems/paths.ts';
import { groupBy, memoize, unique } from '../../lists.ts';
import { contains, overlaps, type Span, slice } from '../../text/edits.ts';
import { lineAbove, lineAround } from '../../text/lines.ts';
import { hasDevelopmentLabel, isVersion } from '../../version/parts.ts';
import { fits, numbersOf } from '../../version/spellings.ts';
import type { Line, Mark, Past } from '../evidence.ts';
import { CHECKSUM, isTerse, namePattern } from '../words.ts';
import { type TextAt, type Tracked, versionsOf } from './files.ts';
import { countersIn, DECLARED, dateIn, datesIn, dottedAt, type Mention, mentionsIn } from './mentions.ts';
import type { Timeline } from './stops.ts';
import { kinOf, MAX_LINE, type Sighting, shapeOf, type Text, trace } from './trails.ts';

/** Gives each mention of a group's versions its trail. */

/** The mentions in one file that may be one group's. */
export interface Finding {
  tracked: Tracked;
  timeline: Timeline;
  mentions: Mention[];
}

const RANGE = /(?:[\^~<>=[]+ ?)?\d[\w.*+-]*\]?/g;

const nameOf = memoize(({ seed }: Timeline): RegExp => namePattern(seed.packages[0].names));

/** The versions that may come next, which a line may hold already. */
const nextOf = memoize((timeline: Timeline): string[] => {
  const [last] = [...timeline.releases, ...versionsOf(timeline)];
  const [major = 0, minor = 0, patch = 0] = numbersOf(last ?? '');
  return last ? [`${major}.${minor}.${patch + 1}`, `${major}.${minor + 1}.0`, `${major + 1}.0.0`] : [];
});

/** Whether a line may hold this: one of the group's releases, or what may come next. */
const mayHold = memoize((timeline: Timeline) => {
  const all = [...versionsOf(timeline), ...timeline.releases, ...nextOf(timeline)];
  const [major] = numbersOf(nextOf(timeline)[0] ?? '');
  const known = new Set(all.flatMap((it) => [it, it.replace(/\.\d+$/, '')]));
  const isInDevelopment = (held: string): boolean =>
    held.startsWith(`${major}.`) && isVersion(held) && hasDevelopmentLabel(held);
  return (held = ''): boolean => known.has(/^\d+\.\d+(\.\d+)?/.exec(held)?.[0] ?? '') || isInDevelopment(held);
});

const holdingOf = (text: string, { read, pieces }: Mention): string => read(pieces.map((it) => slice(text, it))) ?? '';

/** The line of a span, with the one above if it says too little by itself. */
function contextOf(text: string, { start }: Span): string {
  const line = lineAround(text, start);
  return isTerse(slice(text, line)) ? `${lineAbove(text, line.start)}\n${slice(text, line)}` : slice(text, line);
}

/** Whose a mention is. Outside a package's folder, and in a lock file, it is a package's only by name. */
function ownerOf(
  { file, path, home }: Tracked,
  mention: Mention,
  timelines: readonly Timeline[],
): Timeline | undefined {
  const held = holdingOf(file.text, mention);
  const isAtHome = home !== undefined && mayHold(home)(held);
  const others =
    isAtHome || timelines.length > 50 || mention.form !== 'dotted' ? [] : timelines.filter((it) => mayHold(it)(held));
  if (!isAtHome && others.length === 0) return undefined;
  const { start, end } = lineAround(file.text, mention.start);
  if (end - start >= (isProse(path) ? MAX_LINE : MAX_LINE / 2)) return undefined;
  if (isAtHome && !isLock(path)) return home;
  return (isAtHome ? [home] : others).find((it) => nameOf(it).test(contextOf(file.text, mention)));
}

export function findMentions(tracked: Tracked, timelines: readonly Timeline[]): Finding[] {
  const { file, home, pointers } = tracked;
  const pointed = pointers
    .filter((it) => !it.range && /^\d+\.\d/.test(slice(file.text, it)))
    .map((it) => dottedAt(it, DECLARED));
  const free = [...mentionsIn(file.text, home ? [...versionsOf(home), ...nextOf(home)] : [])].filter(
    (it) => !pointers.some((place) => overlaps(place, it)),
  );
  const own = groupBy(free, (mention) => ownerOf(tracked, mention, timelines));
  const atHome = [...pointed, ...(own.get(home) ?? []), ...countersIn(file.text)];
  if (home && (atHome.length > 0 || pointers.length > 0)) own.set(home, atHome);
  return [...own].flatMap(([timeline, mentions]) => (timeline ? { tracked, timeline, mentions } : []));
}

const holdingsOf = memoize((kin: Sighting[]) =>
  memoize((read: Mention['read']) => kin.flatMap((it) => read([it.written]) ?? [])),
);

/** What a mention was in an older text. */
function markOf(today: Text, mention: Mention, older: Text | undefined, release: string): Mark {
  const { pattern, pieces, read } = mention;
  if (!older) return { release };
  const isLikely = ({ written }: Sighting): boolean => fits(read([written]), release);
  const sightings = pieces.map((piece) => trace(today, piece, pattern, older, isLikely));
  const held = sightings.includes(undefined) ? undefined : read(sightings.map((it) => it?.written ?? ''));
  const kin = pieces.length > 1 ? [] : holdingsOf(kinOf(today, mention, pattern, older))(read);
  return { release, held, text: sightings[0]?.line, kin };
}

function surroundingsOf({ file, path, isAbsent }: Tracked, { start, end }: Span) {
  const line = lineAround(file.text, start);
  const [before, after] = [file.text.slice(line.start, start), file.text.slice(end, line.end)];
  return { file, path, isAbsent, start, end, before, after, above: lineAbove(file.text, line.start) };
}

const checksumsIn = memoize(({ text }: Text): string => unique(text.match(new RegExp(CHECKSUM, 'gi')) ?? []).join());

/** A date's line is known by its shape without the date. */
function datesOf({ tracked, timeline: { stops } }: Finding, texts: readonly (Text | undefined)[]): Line[] {
  const { text } = tracked.file;
  const undated = (line: string): string => shapeOf(line.replace(dateIn(line)?.text ?? '\n', '\0'));
  return (texts[0] && texts[1] ? datesIn(text, texts[1].text) : []).map((span): Line => {
    const shape = undated(slice(text, lineAround(text, span.start)));
    const trail = stops.map(({ release, day }, index): Mark => {
      const older = texts[index]?.text ?? '';
      const alike = datesIn(older, '').filter(({ start }) => undated(slice(older, lineAround(older, start))) === shape);
      return { release, day, held: alike.length === 1 && alike[0] ? slice(older, alike[0]) : undefined };
    });
    return {
      ...surroundingsOf(tracked, span),
      form: 'date',
      holds: slice(text, span),
      write: () => '',
      trail,
      shifts: [],
      kin: [],
    };
  });
}

export function linesOf(finding: Finding, textAt: TextAt, head: string, reading: Reading | undefined): Line[] {
  const { tracked, timeline, mentions } = finding;
  const { file, path, pointers } = tracked;
  const texts = timeline.stops.map(({ commit }) => textAt(path, commit));
  const pointed = new Map(
    [...(reading?.places.filter(({ role }) => role === 'declaration') ?? []), ...pointers].map((it) => [it.start, it]),
  );
  const hasNewChecksum =
    !isLock(path) && !isProse(path) && texts[0] && texts[1] && checksumsIn(texts[0]) !== checksumsIn(texts[1]);
  const lines = mentions.map((mention): Line => {
    const heldIn = (text: Text | undefined, to: string) => markOf(file, mention, text, to).held;
    return {
      ...surroundingsOf(tracked, mention),
      form: mention.form,
      holds: holdingOf(file.text, mention),
      write: mention.write,
      trail: timeline.stops.map(({ release }, index) => markOf(file, mention, texts[index], release)),
      shifts: timeline.shifts.map(({ id, parent, from = '', to }) => ({
        from,
        to,
        before: heldIn(textAt(path, id ? (parent ?? '') : head), from),
        after: heldIn(id ? textAt(path, id) : file, to),
      })),
      kin: markOf(file, mention, file, '').kin ?? [],
      pointer: pointed.get(mention.start),
      isForeign: reading?.foreign?.some((span) => contains(span, mention)),
      hasNewChecksum: Boolean(hasNewChecksum),
    };
  });
  const hasMoved = lines.some(({ trail: [last, before] }) => last?.held !== before?.held);
  return hasMoved
    ? [...lines, ...datesOf(finding, texts).filter((date) => !pointers.some((it) => overlaps(it, date)))]
    : lines;
}

/** What a sibling's range said at the last final release, and whether that release had moved it. */
export function rangeTrailOf(place: Place, path: string, { stops, shifts }: Timeline, textAt: TextAt): Past['ranges'] {
  const at = (commit = ''): string | undefined => {
    const older = textAt(path, commit);
    return older && trace(place.file, place, RANGE, older, () => false)?.written;
  };
  const move = shifts.find(({ to }) => to === stops[0]?.release);
  const [text, before, after] = [at(stops[0]?.commit), at(move?.parent), at(move?.id)];
  const wasMoved = before !== undefined && after !== undefined && before !== after;
  return new Map(place.range && text !== undefined ? [[place.range, { text, wasMoved }]] : []);
}
