import { dirname, join } from 'node:path';
import { wholeValue } from '../syntax/values.ts';
import { slice, spanOf } from '../text/edits.ts';
import { perFile } from '../text/file.ts';
import { isPrerelease, isRelease } from '../version/parts.ts';
import type { Ecosystem, Move } from './ecosystem.ts';
import { placeAt, readingOf } from './places.ts';

/** A plugin or a theme says what it is in a comment at the top of a file. WordPress reads only so far. */

const HEADER_LENGTH = 8192;
const field = (name: string): RegExp =>
  new RegExp(`^(?:[ \\t]*<\\?php)?[ \\t/*#@]*${name}:[ \\t]*(?<value>[^\\r\\n*]*[^\\s*])`, 'dim');

const read = perFile((file) => {
  const header = file.text.slice(0, HEADER_LENGTH);
  const name = field('(?:Plugin|Theme) Name').exec(header)?.groups?.value;
  const version = name === undefined ? null : field('Version').exec(header);
  const declarations = version ? [wholeValue(file.text, spanOf(version, 'value'))] : [];
  return { ...readingOf(file, { declarations }), name };
});

export const wordpress: Ecosystem = {
  read,
  pointers(file, tree) {
    const [own] = read(file).places;
    const folder = dirname(file.realPath);
    // The directory prefers readme.txt to readme.md.
    const names = [/^readme\.txt$/i, /^readme\.md$/i].flatMap((pattern) =>
      tree.list(folder).files.filter((name) => pattern.test(name)),
    );
    const [readme] = own ? tree.tolerate(() => names.slice(0, 1).map((name) => tree.read(join(folder, name)))) : [];
    const tag = readme && field('Stable tag').exec(readme.text);
    if (!readme || !tag) return [];
    const place = placeAt(readme, wholeValue(readme.text, spanOf(tag, 'value')), 'follower', 'stable tag');
    // It tells every site which release to install.
    const spell = (move: Move): string => (isRelease(move.version) ? place.spell(move) : slice(readme.text, place));
    return place.version === own?.version || (isPrerelease(own?.version) && isRelease(place.version))
      ? [{ ...place, spell }]
      : [];
  },
};
