import { basename, dirname, join, resolve } from 'node:path';
import { LANGUAGES, quoted } from '../syntax/languages.ts';
import { codeOnly, readSource } from '../syntax/source.ts';
import { wholeValue } from '../syntax/values.ts';
import { escapeRegExp, shift, slice, spanOf } from '../text/edits.ts';
import { perFile, type TextFile } from '../text/file.ts';
import { isSamePath } from '../text/paths.ts';
import type { Ecosystem, Move, Place, Tree } from './ecosystem.ts';
import { followerAt, placeAt, pointedTo, readingOf, SPELLINGS, type Spelling } from './places.ts';
import { rangeAt } from './ranges.ts';

const SPELLING: Spelling = {
  read: SPELLINGS.usual.read,
  write: (version, example) => (version.includes('+') ? undefined : SPELLINGS.usual.write(version, example)),
  limit: 'RubyGems has no build metadata',
};
// The requirements of one dependency, between their outer quotes.
const DEPENDENCY =
  /^[^#\r\n]*?\.add_(?<kind>\w*)dependency[ (]+(?:["']|%q<)(?<name>[\w.-]+)["'>](?:\.freeze)?\s*,\s*\[?["'](?<range>[^"'#\r\n]+(?:["']\s*,\s*["'][^"'#\r\n]+)*)["']/dgm;

const read = perFile((file) => ({
  ...readingOf(file, readSource(file.text, 'ruby'), SPELLING),
  name: /\.name\s*=\s*["']([\w.-]+)["']/.exec(file.text)?.[1] ?? basename(file.realPath, '.gemspec'),
}));

const gemspecsIn = (folder: string, tree: Tree): string[] =>
  tree.list(folder).files.flatMap((name) => (name.endsWith('.gemspec') ? join(folder, name) : []));

/** The constant that a gemspec names, in a file that it loads or in the usual one. */
const pointers = perFile((file, tree: Tree): Place[] => {
  if (read(file).places.length > 0) return [];
  const folder = dirname(file.realPath);
  const name = read(file).name;
  const constant = /\.version\s*=.*::([A-Z_]+)\b/.exec(codeOnly(file.text, LANGUAGES.ruby))?.[1] ?? 'VERSION';
  const loaded = Array.from(file.text.matchAll(/^[^#\r\n]*\b(?:require\w*|load|read)\b.*/gm), ([line]) =>
    Array.from(line.matchAll(/["'](?:#\{[^}]*\}|\.\.)?\/?([\w./-]+)["']/g), ([, path]) => path).join('/'),
  );
  const own = [name.replaceAll('-', '/'), name, name.replaceAll('-', '_')];
  const stems = [...loaded.filter((it) => /version/i.test(it)), ...own.map((it) => `${it}/version`), ...loaded, ...own];
  const paths = stems.flatMap((stem) =>
    ['', 'lib'].map((base) => resolve(folder, base, stem.replace(/(\.rb)?$/, '.rb'))),
  );
  for (const path of paths.filter(tree.has)) {
    const places = tree.tolerate(() => {
      const source = tree.read(path);
      const shapes = [
        quoted(new RegExp(`\\b${constant}\\s*(?:\\|\\|)?=\\s*(?:Gem::Version\\.new\\()?`)),
        ...LANGUAGES.ruby.shapes,
      ];
      return pointedTo(file, readingOf(source, readSource(source.text, 'ruby', shapes), SPELLING));
    });
    if (places.length > 0) return places;
  }
  return [];
});

function rangesOn(name: string, file: TextFile): Place[] {
  return [...file.text.matchAll(DEPENDENCY)]
    .filter(({ groups }) => groups?.name === name)
    .map((match) => {
      const kind = match.groups?.kind === 'development_' ? 'development' : 'normal';
      const dialect = { bare: '', spelling: SPELLING, acceptsPrereleases: true } as const;
      return rangeAt(file, spanOf(match, 'range'), dialect, { owner: dirname(file.realPath), kind, isLocal: false });
    });
}

/** The lines of a Gemfile.lock that name a gem whose source is `folder`. RubyGems writes `-` as `.pre.`. */
function lockLines(lock: TextFile, name: string, folder: string, own: Place, ranges: readonly Place[]): Place[] {
  const asLocked = (text: string): string => text.replaceAll('-', '.pre.');
  const sections = [
    ...lock.text.matchAll(/^(PATH|CHECKSUMS|DEPENDENCIES) *[\r\n]+(?: {2}remote: (.*\S))?(?:[\r\n]* .*)*/gm),
  ];
  const sourceOf = (section: RegExpExecArray): string => resolve(dirname(lock.realPath), section[2] ?? '\n');
  if (!sections.some((section) => isSamePath(sourceOf(section), folder))) return [];
  const line = new RegExp(
    `^( +)${escapeRegExp(name)} \\((?<bound>[~>=]* ?)(?<number>\\d[\\w.]*)(?:-[\\w-]+)?\\)!? *$`,
    'dgm',
  );
  return sections.flatMap((section) =>
    [...section[0].matchAll(line)].flatMap((match): Place[] => {
      const [bound, number] = ['bound', 'number'].map((group) => shift(spanOf(match, group), section.index));
      if (!bound || !number) return [];
      const range =
        match[1]?.length === 6 ? ranges.find((it) => isSamePath(it.range?.owner ?? '', sourceOf(section))) : undefined;
      const isEntry = bound.start === bound.end;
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

export const ruby: Ecosystem = {
  read,
  pointers,
  async references(file, tree, opens) {
    const folder = dirname(file.realPath);
    const bases = [folder, dirname(folder)].filter((base) => tree.sees(folder, base));
    const folders = [
      ...new Set(bases.flatMap((base) => [base, ...tree.list(base).folders.map((it) => join(base, it))])),
    ];
    const { name, places } = read(file);
    const [own] = [...places, ...pointers(file, tree)];
    const ranges = folders
      .flatMap((it) => gemspecsIn(it, tree))
      .flatMap((path) => tree.tolerate(() => rangesOn(name, tree.read(path))));
    const locks = folders.flatMap((it) =>
      tree
        .list(it)
        .files.flatMap((lock) => (/^Gemfile\.lock$|\.gemfile\.lock$|^gems\.locked$/.test(lock) ? join(it, lock) : [])),
    );
    const entries = own
      ? locks.flatMap((path) => tree.tolerate(() => lockLines(tree.read(path), name, folder, own, ranges)))
      : [];
    return [...ranges, ...entries.filter((place) => opens(place.file.realPath))];
  },
};

/** In a Gemfile.lock, all but the gems that are taken from a folder are fetched. */
export const gemfileLock: Ecosystem = {
  read: ({ text }) => ({
    places: [],
    foreign: Array.from(text.matchAll(/^(?:GEM|GIT)\b(?:[\r\n]* .*)*/gm), (match) => spanOf(match)),
  }),
};
