import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Reader, reading, statOf } from '../disk/read.ts';
import { BumpError, type Notice } from '../error.ts';
import { FENNEL, formatOf } from '../rewriters/formats.ts';

const MARKDOWN = /\.(md|markdown|mdown|mkdn?|mdx)$|^[^.]+$/i;
const OTHER_MARKUP = /\.(rst|adoc|asciidoc|org|rdoc|txt|textile|pod|html?)$/i;
/** The names of a changelog, the likeliest first. */
const CHANGELOG_NAMES = [
  /^changelog(\.\w+)?$/i,
  /^changes(\.\w+)?$/i,
  /^history(\.\w+)?$/i,
  /^news(\.\w+)?$/i,
  /^releases(\.\w+)?$/i,
  /changelog/i,
];

/** Whether a base name is a changelog's, and in which markup. */
export function changelogMarkup(name: string): 'markdown' | 'other' | undefined {
  if (!CHANGELOG_NAMES.some((pattern) => pattern.test(name))) return undefined;
  return MARKDOWN.test(name) ? 'markdown' : OTHER_MARKUP.test(name) ? 'other' : undefined;
}

function filesIn(folder: string, reader: Reader): string[] {
  const entries = reading(reader.show(folder), () => readdirSync(folder, { withFileTypes: true }));
  const files = entries.filter(
    (entry) => entry.isFile() || (entry.isSymbolicLink() && statOf(join(folder, entry.name))?.isFile()),
  );
  return files
    .map(({ name }) => name)
    .filter((name) => !name.startsWith('.') || name === '.fenneldoc')
    .sort();
}

function fennelUnder(folder: string, reader: Reader): string[] {
  if (!statOf(folder)?.isDirectory()) return [];
  const own = filesIn(folder, reader)
    .filter((name) => FENNEL.files.test(name))
    .map((name) => join(folder, name));
  const folders = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && !/^(\.|node_modules$|vendor$)/.test(entry.name),
  );
  return [...own, ...folders.flatMap(({ name }) => fennelUnder(join(folder, name), reader))];
}

/** The changelog in a folder, if it has one that is Markdown. */
export function findChangelog(folder: string, reader: Reader, notices: Notice[] = []): string | undefined {
  const names = filesIn(folder, reader);
  for (const pattern of CHANGELOG_NAMES) {
    const fitting = names.filter((name) => pattern.test(name));
    const markdown = fitting.filter((name) => changelogMarkup(name) === 'markdown');
    const [first, second] =
      markdown.length > 1 && markdown.some((name) => name.includes('.'))
        ? markdown.filter((name) => name.includes('.'))
        : markdown;
    if (second)
      throw new BumpError(
        'unclear-changelog',
        `both ${first} and ${second} could be the changelog. Choose with --file.`,
        { file: reader.show(folder) },
      );
    if (first) return join(folder, first);
    const other = fitting.find((name) => changelogMarkup(name) === 'other');
    if (other)
      notices.push({
        level: 'warning',
        message: `${reader.show(join(folder, other))}: is not Markdown, so it is left as it is.`,
      });
  }
  return undefined;
}

/** The files in a folder that may state its version. Lock files come in with their manifests. */
export function findVersionFiles(folder: string, reader: Reader): string[] {
  const own = filesIn(folder, reader).filter((name) => {
    const format = formatOf(name);
    return format.role === 'manifest' || format.role === 'build' || format === FENNEL || name === 'VERSION';
  });
  return [
    ...own.map((name) => join(folder, name)),
    ...['src', 'fnl'].flatMap((name) => fennelUnder(join(folder, name), reader)),
  ];
}
