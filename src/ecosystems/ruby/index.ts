import { basename, dirname, join, resolve } from 'node:path';
import { satisfies } from '@renovatebot/ruby-semver';
import { attempt } from '../../error.ts';
import { unique } from '../../lists.ts';
import { LANGUAGES, quoted } from '../../syntax/languages.ts';
import { codeOnly, readSource } from '../../syntax/source.ts';
import { spanOf } from '../../text/edits.ts';
import { perFile, type TextFile } from '../../text/file.ts';
import { isWithin } from '../../text/paths.ts';
import { withoutBuild } from '../../version/parts.ts';
import type { Ecosystem, Place, Tree } from '../ecosystem.ts';
import { foldersWith } from '../nearby.ts';
import { pointedTo, readingOf } from '../places.ts';
import { type Dialect, rangeAt } from '../ranges.ts';
import { fetches, lockLines, type Requirement, SPELLING } from './lock.ts';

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

const LOCK_NAME = /^Gemfile\.lock$|\.gemfile\.lock$|^gems\.locked$/;

const RANGES: Dialect = {
  // The library throws at a requirement that RubyGems would refuse too.
  admits: (range, version) => attempt(() => satisfies(withoutBuild(version), range.replace(/["']/g, ''))) ?? false,
  spelling: SPELLING,
};

/** Whether the bundle that a gem is developed in takes another from the registry. */
function isFetched(name: string, owner: string, tree: Tree): boolean {
  const path = [owner, dirname(owner)].map((it) => join(it, 'Gemfile.lock')).find(tree.has);
  return path !== undefined && attempt(() => fetches(tree.read(path), name)) === true;
}

function rangesOn(name: string, file: TextFile, tree: Tree): Requirement[] {
  const owner = dirname(file.realPath);
  const matches = [...file.text.matchAll(DEPENDENCY)].filter(({ groups }) => groups?.name === name);
  return (matches.length > 0 && isFetched(name, owner, tree) ? [] : matches).map((match) => {
    const kind = match.groups?.kind === 'development_' ? 'development' : 'normal';
    const place = rangeAt(file, spanOf(match, 'range'), RANGES, { owner, kind, isLocal: false });
    return { user: read(file).name, place };
  });
}

// `gem "wick", "1.2.0", path: "../wick"`
const PIN_BY_PATH =
  /^[ \t]*gem[ (]+["'](?<name>[\w.-]+)["'], *["'](?<range>[^"'\r\n]*\d[^"'\r\n]*)["'], *(?:path:|:path *=>) *["'](?<path>[^"'\r\n]+)/dgm;

/** The pins in a folder's Gemfile on the gem in `folder`. */
function pinsIn(home: string, name: string, folder: string, tree: Tree): Requirement[] {
  const path = join(home, 'Gemfile');
  return (tree.has(path) ? tree.tolerate(() => [tree.read(path)]) : []).flatMap((file) =>
    [...file.text.matchAll(PIN_BY_PATH)]
      .filter(({ groups }) => groups?.name === name && isWithin(resolve(home, groups.path ?? ''), folder))
      .map((match) => ({
        user: undefined,
        place: rangeAt(file, spanOf(match, 'range'), RANGES, { owner: home, kind: 'development', isLocal: true }),
      })),
  );
}

export const ruby: Ecosystem = {
  read,
  pointers,
  async references(file, tree, opens) {
    const folder = dirname(file.realPath);
    const bases = [folder, dirname(folder)].filter((base) => tree.sees(folder, base));
    const folders = unique(bases.flatMap((base) => [base, ...tree.list(base).folders.map((it) => join(base, it))]));
    const { name, places } = read(file);
    const [own] = [...places, ...pointers(file, tree)];
    const requirements = folders
      .flatMap((it) => gemspecsIn(it, tree))
      .flatMap((path) => tree.tolerate(() => rangesOn(name, tree.read(path), tree)));
    const pins = new Map(folders.map((home) => [home, pinsIn(home, name, folder, tree)]));
    const linesIn = (home: string): Place[] =>
      tree
        .list(home)
        .files.filter((lock) => LOCK_NAME.test(lock))
        .flatMap((lock) =>
          tree.tolerate(() =>
            own
              ? lockLines(tree.read(join(home, lock)), { name, folder, own }, [
                  ...requirements,
                  ...(pins.get(home) ?? []),
                ])
              : [],
          ),
        );
    // A test project's lock file counts only while it is kept up.
    const further = foldersWith('Gemfile.lock', folder, tree)
      .filter((it) => !folders.includes(it))
      .map(linesIn)
      .filter((lines) => lines.every(({ version }) => version === undefined || version === own?.version));
    const entries = [...folders.flatMap(linesIn), ...further.flat()];
    return [
      ...[...requirements, ...[...pins.values()].flat()].map(({ place }) => place),
      ...entries.filter((place) => opens(place.file.realPath)),
    ];
  },
};
