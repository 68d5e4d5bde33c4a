import { join } from 'node:path';
import type { Place } from '../../ecosystems/ecosystem.ts';
import type { Hunk } from '../../git/log.ts';
import { groupBy, memoize } from '../../lists.ts';
import { escapeRegExp, type Span, slice, spanOf } from '../../text/edits.ts';
import type { TextFile } from '../../text/file.ts';
import { isWithin } from '../../text/paths.ts';
import { bumpMajor, bumpMinor, bumpPatch } from '../../version/bump.ts';
import { lt } from '../../version/compare.ts';
import { decompose, isRelease, isVersion } from '../../version/parts.ts';
import { barrierOf } from './barriers.ts';
import { isDeclaredInCode, learnedAt } from './lines.ts';
import type { PastMove } from './moves.ts';
import type { Study } from './study.ts';
import { isLock, isNotes, isProse, MAX_LINE } from './text.ts';

/** Learns the numbers that past releases changed beside the version: its parts, and counters. */

type Numbers = [major: number, minor: number, patch: number];

/** A way to write a version's numbers, as so many numbers of a line. */
type Form = (numbers: Numbers, like: string) => string[];

const packed =
  (base: number): Form =>
  ([major, minor, patch], like) => [
    String((major * base + minor) * base + patch).padStart(like.startsWith('0') ? like.length : 0, '0'),
  ];
const hex =
  (shift: number): Form =>
  ([major, minor, patch], like) => {
    const digits = (((major * 256 + minor) * 256 + patch) * shift).toString(16).padStart(like.length - 2, '0');
    return [like.slice(0, 2) + (/[A-F]/.test(like) ? digits.toUpperCase() : digits)];
  };
const FORMS: Form[] = [
  (it) => it.map(String),
  (it) => it.slice(0, 2).map(String),
  packed(100),
  packed(1000),
  hex(1),
  hex(256),
];
const PART =
  /(?<![\w.-])(?<head>[\w.]*?)(?<part>major|minor|patch|micro|tiny|teeny|revision|release|build|bugfix|maintenance)(?<tail>\w*)(?:\s*:\s*\w+(?=\s*=))?[\s"':=>(]{1,20}(?<value>\d+)(?!\w|\.\d)/dgi;
const COUNTER =
  /version_?code|build[_ .-]?(number|num|no|id|code)|CFBundleVersion|CURRENT_PROJECT_VERSION|ApplicationVersion|^\W*build\W*$/i;
const NUMBER = /0x[\da-f]+|\d+/gi;

const numbersOf = (version: string): Numbers => {
  const { major, minor, patch } = decompose(version);
  return [major, minor, patch];
};
const skeletonOf = (line: string): string => line.trim().replace(NUMBER, '0');
const partIndex = (name = ''): number => (/major/i.test(name) ? 0 : /minor/i.test(name) ? 1 : 2);

const linesBySkeleton = memoize((file: TextFile) => {
  const lines = [...file.text.matchAll(/^.*/gm)].map((match, index, all) => ({
    text: match[0],
    start: match.index,
    above: all[index - 1]?.[0] ?? '',
  }));
  return groupBy(
    lines.filter(({ text }) => text.length < MAX_LINE && /\d/.test(text)),
    ({ text }) => skeletonOf(text),
  );
});

/** A line that a commit changed only in its numbers. */
interface Pair {
  old: string;
  fresh: string;
  above: string;
}

function pairsIn({ removed, added, above }: Hunk): Pair[] {
  const olds = groupBy(removed.length > 200 ? [] : removed, skeletonOf);
  return added.flatMap((fresh, index) => {
    const old = fresh.length < MAX_LINE ? olds.get(skeletonOf(fresh))?.shift() : undefined;
    return old === undefined || old === fresh ? [] : { old, fresh, above: added[index - 1] ?? above };
  });
}

/** The line of today's file that a pair left, if there is no doubt which. */
function lineFor(file: TextFile, { fresh, above }: Pair): { text: string; start: number } | undefined {
  const alike = linesBySkeleton(file).get(skeletonOf(fresh)) ?? [];
  const below = alike.filter((line) => skeletonOf(line.above) === skeletonOf(above));
  const isTelling = /[a-z]{3}/i.test(fresh.replace(/<\/?\w+>/g, ''));
  return [...(isTelling ? [alike, alike.filter(({ text }) => text.trim() === fresh)] : []), below].find(
    (lines) => lines.length === 1,
  )?.[0];
}

interface Lesson {
  study: Study;
  move: PastMove;
  /** The numbers that the move may have left, and those that it reached. */
  froms: Numbers[];
  to: Numbers;
  path: string;
  read(): TextFile | undefined;
}

/** The versions that a line may hold. Where only tags state the version, code may have gone on to the next. */
function heldVersions({ current, releases, group }: Study, isCode: boolean): string[] {
  const known = [current, releases[0]].filter(isVersion) as string[];
  const next = [bumpPatch, bumpMinor, bumpMajor].flatMap((step) => known.slice(0, 1).map((it) => step(it)));
  return isCode && group.version === undefined ? [...known, ...next] : known;
}

const tokensOf = (line: string) => [...line.matchAll(NUMBER)];

/** `1.2`, `(1, 2, 0)`, `1_2_0`, `10200` and `0x010200`. */
function formsIn(pair: Pair, { study, move, froms, to, path, read }: Lesson): Place[] {
  const [olds, tokens] = [tokensOf(pair.old), tokensOf(pair.fresh)];
  const places: Place[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const like = tokens[index]?.[0] ?? '';
    const at = (list: RegExpExecArray[], length: number): string => list.slice(index, index + length).join();
    const form = FORMS.find((it) => {
      const texts = it(to, like);
      const isTelling = texts.length > 1 || like.length > 2;
      return (
        isTelling &&
        at(tokens, texts.length) === texts.join() &&
        froms.some((from) => at(olds, texts.length) === it(from, like).join() && it(from, like).join() !== texts.join())
      );
    });
    const file = form && read();
    const line = file && lineFor(file, pair);
    if (!form || !file || !line) continue;
    const own = tokensOf(line.text).slice(index, index + form(to, like).length);
    const span: Span = {
      start: line.start + (own[0]?.index ?? 0),
      end: line.start + spanOf(own.at(-1) as RegExpExecArray).end,
    };
    const [, mark = ''] = /^\d+(, ?|[._-])/.exec(slice(file.text, span)) ?? [];
    const [before, after] = [file.text.slice(line.start, span.start), file.text.slice(span.end, span.end + 9)];
    const isCode = isDeclaredInCode({ path, before: before.replace(/[([{ ]+$/, ''), study });
    const held = heldVersions(study, isCode).find(
      (it) => form(numbersOf(it), like).join(mark) === slice(file.text, span),
    );
    // Part of a longer number is not it, and a whole version is for the lines' rule unless it drops a label.
    const isWhole = own.length === 3 && mark === '.' && !/^\.0(?!\d)/.test(after);
    const isCutOut =
      /\d[._]$/.test(before) ||
      (own.length === 2 && new RegExp(`^${escapeRegExp(mark)}\\d`).test(after) && !/^\.0(?!\.?[1-9])/.test(after));
    if (held === undefined || isCutOut || (isWhole && (isRelease(held) || /^[-+.]?[a-z]/i.test(after)))) continue;
    // Which series are supported is for the maintainer to say.
    if (isProse(path) && /^\.[x*]/i.test(after) && /^\s*\||support/i.test(line.text)) continue;
    const waits = !isCode && (held !== study.current || isProse(path) || (isRelease(move.to) && isRelease(move.from)));
    places.push(
      learnedAt(
        { file, ...span },
        `the version in parts, as ${move.commit.id.slice(0, 7)} moved it`,
        waits,
        ({ version }) => form(numbersOf(version), like).join(mark),
      ),
    );
    index += own.length - 1;
  }
  return places;
}

/** `#define LAMP_VERSION_MINOR 2`, with the siblings of its name, which the last release need not have changed. */
function namedPartsIn(pair: Pair, { study, move, froms, to, read }: Lesson): Place[] {
  const olds = [...pair.old.matchAll(PART)];
  const moved = [...pair.fresh.matchAll(PART)].find(({ groups }, at) => {
    const [index, old] = [partIndex(groups?.part), olds[at]?.groups?.value];
    return (
      groups?.value === String(to[index]) && old !== groups.value && froms.some((from) => String(from[index]) === old)
    );
  })?.groups;
  const file = moved && read();
  if (!file) return [];
  const family = [...file.text.matchAll(PART)].filter(
    ({ groups }) => groups?.head === moved.head && groups?.tail === moved.tail,
  );
  const parts = [0, 1, 2].map((index) => {
    const own = family.filter(({ groups }) => partIndex(groups?.part) === index);
    // Of PATCH and BUILD, the one that was seen to move, or else the first.
    const name = own.find(({ groups }) => groups?.part === moved.part)?.groups?.part ?? own[0]?.groups?.part;
    return own.filter(({ groups }) => groups?.part === name);
  });
  const held = heldVersions(study, true).find((it) =>
    parts.every((own, index) => own.every(({ groups }) => groups?.value === String(numbersOf(it)[index]))),
  );
  if (held === undefined || parts[0]?.length === 0 || parts[1]?.length === 0) return [];
  return parts.flatMap((own, index) =>
    own.map((match) =>
      learnedAt(
        { file, ...spanOf(match, 'value') },
        `the version in parts, as ${move.commit.id.slice(0, 7)} moved it`,
        false,
        ({ version }) => String(numbersOf(version)[index]),
      ),
    ),
  );
}

/** A build number that the last release raised by one. */
function counterIn(pair: Pair, { study, move, read }: Lesson): Place[] {
  const [olds, tokens] = [tokensOf(pair.old), tokensOf(pair.fresh)];
  const [index = -1, other] = tokens.flatMap(([text], at) => (text === olds[at]?.[0] ? [] : at));
  const number = Number(tokens[index]?.[0]);
  const name = pair.fresh.slice(0, tokens[index]?.index);
  const isCounter = COUNTER.test(/^<\w+>$/.test(name) ? pair.above + name : name) && !/\d\.$/.test(name);
  if (
    other !== undefined ||
    number !== Number(olds[index]?.[0]) + 1 ||
    !isCounter ||
    /\b(year|copyright)\b/i.test(pair.fresh)
  )
    return [];
  const file = read();
  // An Xcode project repeats it for each configuration.
  const twins = file
    ? (linesBySkeleton(file).get(skeletonOf(pair.fresh)) ?? []).filter(({ text }) => text.trim() === pair.fresh)
    : [];
  const only = file && lineFor(file, pair);
  return (only ? [only] : /[a-z]{3}/i.test(name.replace(/<\w+>/, '')) ? twins : []).flatMap((line) => {
    const token = tokensOf(line.text)[index];
    if (!file || !token) return [];
    const start = line.start + token.index;
    return learnedAt(
      { file, start, end: start + token[0].length },
      `build number that ${move.commit.id.slice(0, 7)} raised`,
      false,
      ({ version, development }) =>
        development || version === study.current
          ? token[0]
          : String(Number(token[0]) + 1).padStart(token[0].length, '0'),
    );
  });
}

export async function learnParts(study: Study): Promise<Place[]> {
  const { group, project, repository, releases } = study;
  const last = group.moves.find(({ to }) => isRelease(to));
  const places: Place[] = [];
  for (const move of group.moves.filter(({ to, from }) => isVersion(to) && from !== undefined)) {
    const froms = [
      (move.from ?? '').replace(/^\d+\.\d+$/, '$&.0'),
      ...releases.filter((it) => lt(it, move.to)).slice(0, 1),
    ]
      .filter(isVersion)
      .map(numbersOf);
    for (const [path, { status, hunks }] of move.commit.diffs) {
      const absolute = join(repository.root, path);
      const isMembers = project.members.some(
        (it) =>
          isWithin(it.folder, absolute) &&
          !group.packages.includes(it) &&
          isWithin(group.packages[0].folder, it.folder),
      );
      if (
        status !== 'changed' ||
        isNotes(path) ||
        isLock(path) ||
        !isWithin(group.packages[0].folder, absolute) ||
        isMembers
      )
        continue;
      const read = () =>
        project.disk.has(absolute) ? project.disk.tolerate(() => [project.disk.read(absolute)])[0] : undefined;
      const lesson: Lesson = { study, move, froms, to: numbersOf(move.to), path, read };
      for (const pair of hunks.flatMap(pairsIn)) {
        const found = [...namedPartsIn(pair, lesson), ...formsIn(pair, lesson)];
        for (const place of found.length === 0 && move === last ? counterIn(pair, lesson) : found)
          if (!(await barrierOf(place, project))) places.push(place);
      }
    }
  }
  return places;
}
