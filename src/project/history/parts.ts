import type { Place } from '../../ecosystems/ecosystem.ts';
import { nameOf } from '../../git/log.ts';
import { escapeRegExp, type Span, slice, spanOf } from '../../text/edits.ts';
import type { TextFile } from '../../text/file.ts';
import { bumpMajor, bumpMinor, bumpPatch } from '../../version/bump.ts';
import { isRelease, isVersion } from '../../version/parts.ts';
import { learnedAt } from './lines.ts';
import { type Lesson, lineFor, type Numbers, numbersOf, type Pair, tokensOf } from './numbers.ts';
import type { Study } from './study.ts';
import { declaredName, isOwnName, isProse, namer, withPatch } from './text.ts';

/** A version that is written in parts. */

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
  /(?<![\w.-])(?<head>[\w.]{0,60}?)(?<part>major|minor|patch|micro|tiny|teeny|revision|release|build|bugfix|maintenance)(?!\w*(?:major|minor|patch))(?<tail>\w*)(?:\s*:\s*\w+(?=\s*=))?[\s"':!=>(]{1,20}(?<value>\d+)(?!\w|\.\d)/dgi;

const partIndex = (name = ''): number => (/major/i.test(name) ? 0 : /minor/i.test(name) ? 1 : 2);

export const withNext = (version: string): string[] => [
  version,
  bumpPatch(version),
  bumpMinor(version),
  bumpMajor(version),
];

/** With no manifest to name the project, a header's place may: include/lamp/base.h. */
function namesFor(path: string, { names, group }: Study): Study['names'] {
  const own = group.version === undefined ? /^include\/([\w-]+)/.exec(path)?.[1] : undefined;
  return own === undefined ? names : (text) => names(text) || namer([own])(text);
}

/** The versions that a line may hold. Where only tags state the version, code may have gone on to the next. */
function heldVersions({ current, releases, group }: Study, isCode: boolean): string[] {
  const known = [withPatch(current), releases[0] ?? ''].filter(isVersion);
  return isCode && group.version === undefined ? [...known, ...known.slice(0, 1).flatMap(withNext)] : known;
}

/** `1.2`, `(1, 2, 0)`, `1_2_0`, `10200` and `0x010200`. */
export function formsIn(pair: Pair, { study, move, froms, to, path, read }: Lesson): Place[] {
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
    const isCode =
      !isProse(path) && isOwnName(declaredName(before.replace(/[([{]+ *$/, '')) ?? '', namesFor(path, study));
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
      learnedAt({ file, ...span }, `the version in parts, as ${nameOf(move.commit)} moved it`, waits, ({ version }) =>
        form(numbersOf(version), like).join(mark),
      ),
    );
    index += own.length - 1;
  }
  return places;
}

/** `#define LAMP_VERSION_MINOR 2`, with the siblings of its name, which the last release need not have changed. */
export function namedPartsIn(pair: Pair, { study, move, froms, to, read }: Lesson): Place[] {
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
        `the version in parts, as ${nameOf(move.commit)} moved it`,
        false,
        ({ version }) => String(numbersOf(version)[index]),
      ),
    ),
  );
}

const packedOf = (study: Study): string[] =>
  heldVersions(study, true).flatMap((it) => [100, 1000].flatMap((base) => packed(base)(numbersOf(it), '')));

/** Texts of which a file has one if it declares the version in parts. */
export const signsOfParts = (study: Study): string[] => [
  ...'VERSION_MINOR MINOR_VERSION version_minor VersionMinor'.split(' '),
  ...packedOf(study).filter(({ length }) => length > 4),
];

/** Where a file looks as if it did, each with the name that it declares: `LAMP_VERSION_MINOR 2`, `LAMP_VERSION 10200`. */
export function lookalikesIn({ text }: TextFile, path: string, study: Study): (Span & { name: string })[] {
  const names = namesFor(path, study);
  const all = [...text.matchAll(PART)].filter(
    ({ groups }) =>
      isOwnName(`${groups?.head}${groups?.tail}`, names) && /version/i.test(`${groups?.head}${groups?.tail}`),
  );
  const [major, minor] = [0, 1].map((index) => all.find(({ groups }) => partIndex(groups?.part) === index));
  const isHeld = heldVersions(study, true).some((it) =>
    it.startsWith(`${major?.groups?.value}.${minor?.groups?.value}.`),
  );
  const numbers = packedOf(study);
  const whole = [...text.matchAll(/(?<!\w)(?<name>\w{0,40}version\w{0,20})[ \t:=(]+(?<value>\d{5,9})\b/dgi)].filter(
    ({ groups }) => numbers.includes(groups?.value ?? '') && isOwnName(groups?.name ?? '', names),
  );
  return [...(isHeld ? all : []), ...whole].map((match) => ({
    ...spanOf(match, 'value'),
    name: /^[\w.]+/.exec(match[0])?.[0] ?? '',
  }));
}
