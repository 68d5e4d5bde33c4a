import { dirname, isAbsolute, resolve } from 'node:path';
import { wholeValue } from '../../syntax/values.ts';
import { escapeRegExp, shift, slice, spanOf } from '../../text/edits.ts';
import type { TextFile } from '../../text/file.ts';
import { isWithin } from '../../text/paths.ts';
import type { Ecosystem, Move, Place } from '../ecosystem.ts';
import { followerAt, placeAt, SPELLINGS, type Spelling } from '../places.ts';

/** Gemfile.lock, which lists each gem four spaces in, and what that one needs six spaces in. */

export const SPELLING: Spelling = {
  read: SPELLINGS.usual.read,
  write: (version, example) => (version.includes('+') ? undefined : SPELLINGS.usual.write(version, example)),
  limit: 'RubyGems has no build metadata',
};

/** A gem's range on its sibling. */
export interface Requirement {
  /** There is none for the Gemfile's own pin. */
  user: string | undefined;
  place: Place;
}

const LOCAL = /^(PATH|CHECKSUMS|DEPENDENCIES) *[\r\n]+(?: {2}remote: (.*\S))?(?:[\r\n]* .*)*/gm;
const FETCHED = /^(?:GEM|GIT)\b(?:[\r\n]* .*)*/gm;
const GEM = /^ {4}(\S+) \(/gm;

const gemsIn = (text: string): string[] => Array.from(text.matchAll(GEM), ([, name = '']) => name);
const asLocked = (text: string): string => text.replaceAll('-', '.pre.');

export const fetches = ({ text }: TextFile, name: string): boolean =>
  (text.match(FETCHED) ?? []).some((section) => gemsIn(section).includes(name));

/** The lines that name a gem, if the lock file takes it from its folder. `own` is its declaration. */
export function lockLines(
  lock: TextFile,
  { name, folder, own }: { name: string; folder: string; own: Place },
  requirements: readonly Requirement[],
): Place[] {
  const sections = [...lock.text.matchAll(LOCAL)];
  const hasGem = ([text, , remote = '\n']: RegExpExecArray): boolean =>
    // An absolute path is that of its author's clone.
    (isAbsolute(remote) || isWithin(resolve(dirname(lock.realPath), remote), folder)) && gemsIn(text).includes(name);
  if (!sections.some(hasGem)) return [];
  const line = new RegExp(
    `^( +)${escapeRegExp(name)} \\((?<bound>[~>=]* ?)(?<number>\\d[\\w.]*)(?:-[\\w-]+)?\\)!? *$`,
    'dgm',
  );
  return sections.flatMap((section) =>
    [...section[0].matchAll(line)].flatMap((match): Place[] => {
      const number = shift(spanOf(match, 'number'), section.index);
      const user = match[1]?.length === 6 ? gemsIn(section[0].slice(0, match.index)).at(-1) : undefined;
      const range = requirements.find((it) => it.user === user)?.place;
      const isEntry = match.groups?.bound === '';
      const place = placeAt(lock, wholeValue(lock.text, number), isEntry ? 'lock' : 'follower', 'lock entry', SPELLING);
      // With no range of its own, a dependency is on the gem's constant.
      if (!range)
        return match[1]?.length === 2 && !isEntry ? [] : [{ ...place, spell: (move) => asLocked(own.spell(move)) }];
      const spell = (move: Move): string =>
        /\d[\w.]*/.exec(asLocked(move.textOf(range)))?.[0] ?? slice(lock.text, number);
      return [followerAt(lock, number, "lock file's copy of a range", spell)];
    }),
  );
}

export const gemfileLock: Ecosystem = {
  soleEntry(lock) {
    const sections = [...lock.text.matchAll(LOCAL)].filter(([, kind]) => kind === 'PATH');
    const entries = sections.flatMap((section) =>
      Array.from(section[0].matchAll(/^ {4}\S+ \((?<number>\d[\w.]*)/dgm), (match) =>
        shift(spanOf(match, 'number'), section.index),
      ),
    );
    const places = entries.map((span) => placeAt(lock, wholeValue(lock.text, span), 'lock', 'lock entry', SPELLING));
    return places.length === 1
      ? places.map((place) => ({ ...place, spell: (move) => asLocked(place.spell(move)) }))
      : [];
  },
  read: ({ text }) => ({ places: [], foreign: Array.from(text.matchAll(FETCHED), (match) => spanOf(match)) }),
};
