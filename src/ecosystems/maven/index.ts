import { dirname, join } from 'node:path';
import { wholeValue } from '../../syntax/values.ts';
import { contentFor, type Element } from '../../syntax/xml.ts';
import { spanOf } from '../../text/edits.ts';
import { perFile, type TextFile } from '../../text/file.ts';
import { mentions } from '../../version/scan.ts';
import type { Ecosystem, Move, Place } from '../ecosystem.ts';
import { followerAt, placeAt, pointedTo } from '../places.ts';
import { pomOf } from './pom.ts';
import { familyOf, hasOwnVersion, NAME, rangesOn, reactorOf } from './reactor.ts';

// `-Drevision=1.2.0`, in .mvn/maven.config
const DEFINITION = /(?<!\S)-D(?<name>[\w.-]+)=(?<value>\S*)/dg;
// A version's fields, each of which some piece of a composed version holds.
const FIELDS = /^(\d+)(\.)(\d+)(\.)(\d+)(-?)(.*)$/;

/** Some of a version's text, and the file that has it. */
type Piece = Element & { file: TextFile };

/** The pieces of a version such as `${revision}${changelist}`, each in `config`, in its property or in the version itself. */
function piecesOf(file: TextFile, version: Element, config?: TextFile): Piece[] {
  const defined = config ? [...config.text.matchAll(DEFINITION)] : [];
  const propertyOf = (name: string): Piece[] => {
    const match = defined.findLast(({ groups }) => groups?.name === name);
    if (config && match)
      return [{ ...version, ...spanOf(match, 'value'), value: match.groups?.value ?? '', file: config }];
    const property = pomOf(file)
      .at('properties.*')
      .find(({ path }) => path[2] === name);
    return property ? [{ ...property, file }] : [];
  };
  return [...version.value.matchAll(/\$\{(.+?)\}|[^$]+/g)].flatMap(({ 0: value, 1: name, index }) => {
    const start = version.start + index;
    return name ? propertyOf(name) : { ...version, value, start, end: start + value.length, file };
  });
}

/** Each piece keeps the fields that it has. A label that is new goes to the last piece, which may be empty for now. */
function composedOf(pieces: Piece[]): Place[] {
  const version = pieces.map(({ value }) => value).join('');
  const [first] = pieces;
  const fields = FIELDS.exec(version)?.slice(1);
  if (!first || !fields || pieces.length === 1)
    return first?.value ? [placeAt(first.file, wholeValue(first.file.text, first), 'declaration', 'declaration')] : [];
  const lengthOf = (texts: string[]): number => texts.join('').length;
  const ends = pieces.map((_, index) => lengthOf(pieces.slice(0, index + 1).map(({ value }) => value)));
  const owners = fields.map(
    (_, index) => pieces[ends.findIndex((end) => end > lengthOf(fields.slice(0, index)))] ?? pieces.at(-1),
  );
  return pieces.map((piece): Place => {
    const spell = (move: Move): string =>
      contentFor(
        piece,
        FIELDS.exec(move.version)
          ?.slice(1)
          .filter((_, index) => owners[index] === piece)
          .join('') ?? '',
      );
    const place = followerAt(piece.file, piece, 'part of the version', spell);
    return piece === first ? { ...place, role: 'declaration', why: 'declaration', version } : place;
  });
}

/** The release plugin gives `scm/tag` the release's tag, and puts `HEAD` back for development. */
function scmTagOf(file: TextFile, current: string | undefined): Place[] {
  return pomOf(file)
    .at('scm.tag')
    .flatMap((element): Place[] => {
      const { value } = element;
      const [named] = mentions(value);
      if (!named && value !== 'HEAD') return [];
      const spell = ({ version, development, tag, isTagSure }: Move): string => {
        if (development) return named?.version === current ? 'HEAD' : value;
        return named && !isTagSure ? value.slice(0, named.start) + version + value.slice(named.end) : tag;
      };
      const precedent = named || file.text.includes('>maven-release-plugin<') ? undefined : /<tag>.*\d/;
      return [{ ...followerAt(file, element, 'tag of the release', spell), precedent, isFirm: false }];
    });
}

export const maven: Ecosystem = {
  read: perFile((file) => {
    const { at, value, versions } = pomOf(file);
    const places = at('version').flatMap((version) => composedOf(piecesOf(file, version)));
    return {
      places: [...places, ...(places.length > 0 ? scmTagOf(file, places[0]?.version) : [])],
      foreign: versions,
      name: value('artifactId'),
      developmentLabel: 'SNAPSHOT',
      inherits: places.length === 0 && at('parent.version').length > 0,
    };
  }),

  pointers(file, tree) {
    const path = join(dirname(file.realPath), '.mvn/maven.config');
    const [version] = pomOf(file).at('version');
    if (!version?.value.includes('$') || !tree.has(path)) return [];
    const pieces = piecesOf(file, version, tree.read(path));
    if (pieces.every((piece) => piece.file === file)) return [];
    return pointedTo(file, { places: composedOf(pieces) }).map((place) => ({ ...place, overrides: true }));
  },

  async members(file, tree) {
    const { folders, references } = await reactorOf(file, tree);
    const isAtParent = (child: TextFile): boolean => {
      const { value } = pomOf(child);
      return !hasOwnVersion(child) || value('version') === value('parent.version');
    };
    const inStep = new Set([...familyOf(file, references, isAtParent)].map(({ realPath }) => dirname(realPath)));
    return [...folders].map((folder) => ({ folder, inStep: inStep.has(folder) }));
  },

  async references(file, tree) {
    const current = maven.read(file).places[0]?.version;
    for (const above of current === undefined ? [] : tree.above(dirname(file.realPath)).toReversed()) {
      const [root] = tree.has(join(above, NAME))
        ? tree.tolerate(() => [tree.read(join(above, NAME))].filter(pomOf))
        : [];
      const reactor = root && (await reactorOf(root, tree));
      if (!reactor?.poms.has(file)) continue;
      const family = familyOf(file, reactor.references, (child) => !hasOwnVersion(child));
      // A property that is part of a POM's own version moves as that.
      const isFree = (pom: TextFile, at: number): boolean => !maven.read(pom).places.some(({ start }) => start === at);
      return rangesOn(family, reactor, isFree);
    }
    return [];
  },
};
