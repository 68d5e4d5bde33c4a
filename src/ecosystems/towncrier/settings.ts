import { basename, posix } from 'node:path';
import { groupBy } from '../../lists.ts';
import { tomlScalars } from '../../syntax/toml.ts';
import { type Scalar, valuesAt } from '../../syntax/values.ts';
import type { FragmentRules } from '../fragment-rules.ts';

/** towncrier's settings, from `[tool.towncrier]`. */

const DEFAULT_TYPES: FragmentRules['types'] = new Map([
  ['feature', { title: 'Features', showsText: true }],
  ['bugfix', { title: 'Bugfixes', showsText: true }],
  ['doc', { title: 'Improved Documentation', showsText: true }],
  ['removal', { title: 'Deprecations and Removals', showsText: true }],
  ['misc', { title: 'Misc', showsText: false }],
]);

/** The tables of `[[tool.towncrier.type]]` or `[tool.towncrier.fragment.api]`, each by its index or its key. */
function tablesOf(scalars: readonly Scalar[], name: string): [string, Map<unknown, string>][] {
  const own = scalars.filter(({ path }) => path[2] === name && path.length === 5);
  return Array.from(
    groupBy(own, ({ path }) => String(path[3])),
    ([key, values]) => [key, new Map(values.map(({ path, value }) => [path[4], value]))],
  );
}

function typesOf(scalars: readonly Scalar[], text: string): FragmentRules['types'] {
  const typeOf = (word: string, table: Map<unknown, string> | undefined) =>
    [
      word,
      {
        title: table?.get('name') ?? word.charAt(0).toUpperCase() + word.slice(1),
        showsText: table?.get('showcontent') !== 'false',
      },
    ] as const;
  const listed = tablesOf(scalars, 'type').map(([, table]) =>
    typeOf(table.get('directory') ?? table.get('name')?.toLowerCase() ?? '', table),
  );
  const tables = new Map(tablesOf(scalars, 'fragment'));
  // A table may be empty, and so have no value to show it.
  const headers = Array.from(text.matchAll(/^\[tool\.towncrier\.fragment\.([\w-]+)\]/gm), ([, word = '']) => word);
  const mapped = [...new Set([...headers, ...tables.keys()])].sort().map((word) => typeOf(word, tables.get(word)));
  return listed.length + mapped.length > 0 ? new Map([...listed, ...mapped]) : DEFAULT_TYPES;
}

export function towncrierRules(text: string): FragmentRules {
  const scalars = tomlScalars(text, /towncrier/).filter(({ path }) => path[0] === 'tool' && path[1] === 'towncrier');
  const setting = (key: string): string | undefined => valuesAt(scalars, `tool.towncrier.${key}`)[0];
  const home = setting('package') ? [setting('package_dir') ?? '', setting('package')?.replaceAll('.', '/') ?? ''] : [];
  const sections = tablesOf(scalars, 'section').map(
    ([, table]) => [posix.normalize(table.get('path') ?? '').replace(/\/$/, ''), table.get('name') ?? ''] as const,
  );
  return {
    tool: 'towncrier',
    folder: setting('directory') ?? posix.join(...home, 'newsfragments'),
    types: typesOf(scalars, text),
    sections: new Map(sections),
    ignored: [
      ...valuesAt(scalars, 'tool.towncrier.ignore.*'),
      ...valuesAt(scalars, 'tool.towncrier.template').map((path) => basename(path)),
    ],
  };
}
