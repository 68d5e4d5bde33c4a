import { BumpError } from '../error.ts';
import type { Declared } from '../syntax/values.ts';
import { type Span, slice } from '../text/edits.ts';
import type { TextFile } from '../text/file.ts';
import { mannerOf, writeVersion } from '../version/manner.ts';
import { decompose, isVersion } from '../version/parts.ts';
import type { Mention } from '../version/scan.ts';
import { hasZeros, meaningOf, readR, readSpelled, spellLike, toPep440, toR } from '../version/spellings.ts';
import type { Move, Place, Reading } from './ecosystem.ts';

/** How a kind of file spells a version. */
export interface Spelling {
  read(written: string): string | undefined;
  /** `undefined` if the file cannot hold it. `example` is the spelling to follow, if there is one. */
  write(version: string, example: string | undefined): string | undefined;
  /** Why it cannot hold some versions. */
  limit?: string;
}

const asItIs = (written: string): string => written;
const PEP_440 = "Python's PEP 440 allows only the labels dev, alpha, beta and rc";

export const SPELLINGS = {
  semver: { read: asItIs, write: asItIs },
  /** As the project spells it. */
  usual: { read: readSpelled, write: spellLike },
  python: {
    read: readSpelled,
    write: (version, example) => toPep440(version) && spellLike(version, example),
    limit: PEP_440,
  },
  pythonLock: { read: readSpelled, write: toPep440, limit: PEP_440 },
  r: { read: readR, write: toR, limit: 'R takes numbers only, or the development of the next patch' },
  noBuild: {
    read: asItIs,
    write: (version) => (version.includes('+') ? undefined : version),
    limit: 'this format takes no build metadata',
  },
  numbers: {
    read: asItIs,
    write: (version) => ((decompose(version).prerelease ?? decompose(version).build) ? undefined : version),
    limit: 'this format takes numbers only',
  },
} satisfies Record<string, Spelling>;

export function cannotHold(version: string, reason: string | undefined): BumpError {
  return new BumpError(
    'unsupported',
    `cannot hold ${version}: ${reason}. Choose another version, or leave the file out.`,
  );
}

/** A place whose whole text is the version. */
export function placeAt(
  file: TextFile,
  mention: Mention,
  role: Place['role'],
  why: string,
  spelling: Spelling = SPELLINGS.semver,
): Place {
  const { version: written, start, end } = mention;
  const version = spelling.read(written) ?? written;
  const spell = (move: Move): string => {
    if (move.version === version) return written;
    // A pre-release shows its own spelling, and any other takes the project's.
    const text = spelling.write(
      move.version,
      version !== written || (isVersion(written) && written.includes('-')) ? written : move.example,
    );
    if (text === undefined) throw cannotHold(move.version, spelling.limit);
    return text;
  };
  return { file, start, end, role, why, version, spell };
}

/** In a project, `1.2` and `1.2.0.0` are spellings of 1.2.0, which a place keeps where it can. */
export function withOwnNumbers(place: Place): Place {
  const { version = '' } = place;
  if (hasZeros(version)) return { ...place, version: meaningOf(version) };
  const manner = mannerOf([version]);
  if (place.range || manner.numbers === 3) return place;
  const spell = (move: Move): string => writeVersion(place.spell(move), manner, { isExact: move.isExact });
  return { ...place, version: meaningOf(version), spell };
}

/** A place whose text is worked out from the move. */
export function followerAt(file: TextFile, { start, end }: Span, why: string, spell: Place['spell']): Place {
  return { file, start, end, role: 'follower', why, spell };
}

/** A lock file's copy of another place, perhaps behind a prefix such as `npm:`. */
export function copyOf(place: Place, file: TextFile, span: Span): Place[] {
  const text = slice(place.file.text, place);
  const isCopy = slice(file.text, span).endsWith(text);
  const own = { start: span.end - text.length, end: span.end };
  return isCopy ? [followerAt(file, own, "lock file's copy of a range", (move) => move.textOf(place))] : [];
}

export function readingOf(
  file: TextFile,
  { declarations, echoes = [], ...rest }: Declared,
  spelling?: Spelling,
): Reading {
  const places = [
    ...declarations.map((mention) => placeAt(file, mention, 'declaration', 'declaration', spelling)),
    ...echoes.map((mention) => placeAt(file, mention, 'follower', 'copy of the declaration', spelling)),
  ];
  return { ...rest, places };
}

/** The declarations of a file that a manifest points to. */
export function pointedTo(manifest: TextFile, { places }: Reading): Place[] {
  return places.map((place) => ({ ...place, isPointedTo: true, why: `declaration that ${manifest.path} points to` }));
}

/** In JSON and TOML, a number is no place for a version, as that needs quotes. */
export function quotedOnly(reading: Reading): Reading {
  const refuse = ({ version }: Move): never => {
    throw cannotHold(version, 'the value is not in quotes');
  };
  const isQuoted = ({ file, start }: Place): boolean =>
    /["']\s*v?$/i.test(file.text.slice(Math.max(0, start - 9), start));
  return { ...reading, places: reading.places.map((place) => (isQuoted(place) ? place : { ...place, spell: refuse })) };
}
