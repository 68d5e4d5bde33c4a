import { findNodeAtLocation, getNodeValue, parseTree } from 'jsonc-parser';
import { parseDateFormat } from '../changelog/style/date-format.ts';
import { BumpError, faultOr, quote } from '../error.ts';
import { jsonScalars } from '../syntax/json.ts';
import { parseScheme } from '../version/calendar.ts';
import { faultInTemplates } from './settings.ts';
import {
  described,
  either,
  faultInValue,
  listOfShape,
  mapOfShape,
  NOTHING,
  type ObjectOf,
  objectWith,
  textThat,
  type ValueOf,
  YES_OR_NO,
} from './shapes.ts';

/** Declares `.bump.json`. `npm run schema` writes bump.schema.json from this. */

const refusalOf =
  (parse: (text: string) => unknown) =>
  (text: string): string | undefined => {
    const result = faultOr(() => parse(text));
    return result instanceof BumpError ? result.message : undefined;
  };

const PATH = textThat({ minLength: 1 }, (text, name) =>
  text === '' ? `${name} must be a path or a glob.` : undefined,
);
const WORDS = textThat({ pattern: '\\S' }, (text, name) =>
  text.trim() === '' ? `${name} is empty. Fill it in, or take it out.` : undefined,
);
const PATTERN = textThat({ pattern: '\\{version\\}' }, (text) =>
  text.includes('{version}') ? undefined : `the pattern ${quote(text)} lacks {version}.`,
);
const FILE = either(
  PATH,
  objectWith(
    {
      path: described('A path or a glob.', PATH),
      pattern: described('The literal text around the version, such as "image: app:{version}".', PATTERN),
    },
    'path',
  ),
);
// `.`, `/etc`, `C:` and `../lamp`
const OUTSIDE = /^[./\\]*$|^[/\\]|^[A-Za-z]:|(^|[/\\])\.\.([/\\]|$)/;
const INNER_FOLDER = textThat({ not: { pattern: OUTSIDE.source } }, (text, name) =>
  OUTSIDE.test(text) ? `${name} must be a folder inside the project, such as "changelog.d".` : undefined,
);
const HOOKS = either(
  textThat<'npm'>({ const: 'npm' }, (text, name) =>
    text === 'npm' ? undefined : `${name} must be "npm", or an object with the keys before, edited and tagged.`,
  ),
  objectWith({
    before: described('Runs after the checks, before the first edit.', WORDS),
    edited: described('Runs between the edit and the commit.', WORDS),
    tagged: described('Runs after the tag and any push.', WORDS),
  }),
);

/** The keys that are options too. The options win. */
const SETTINGS = {
  /** The tag's name, with `{version}` in it, and perhaps `{name}` for the package's. */
  tagName: described(
    'The tag\'s name, such as "v{version}".',
    textThat(PATTERN.schema, (tagName) => faultInTemplates({ tagName })),
  ),
  /** The commit message, with `{version}` for the version. */
  message: described(
    'The commit message, such as "release: {version}".',
    textThat(WORDS.schema, (message) => faultInTemplates({ message })),
  ),
  unreleased: described(
    'false drops the pending heading on release; true also opens one where there is none.',
    YES_OR_NO,
  ),
  dateFormat: described(
    'How dates are spelled, such as "DD/MM/YYYY".',
    textThat({ pattern: 'YY' }, refusalOf(parseDateFormat)),
  ),
  requireNotes: described('Refuse a release with no changelog entries.', YES_OR_NO),
  fromCommits: described('Make entries of the commits since the last release.', YES_OR_NO),
  sign: described('Sign the commit and the tag.', YES_OR_NO),
};

/** The keys that only the file sets. */
const POLICIES = {
  requireClean: described('Refuse a commit while other tracked files than the changelog have edits.', YES_OR_NO),
  commitTypes: described(
    'A category for each type of Conventional Commit, or null to leave it out.',
    mapOfShape(either(WORDS, NOTHING)),
  ),
  scheme: described(
    'A calendar version, such as "YYYY.0M.PATCH".',
    textThat({ pattern: '^\\w+\\.\\w+\\.\\w+$' }, refusalOf(parseScheme)),
  ),
  hooks: described('Shell commands to run around a release, or "npm" for npm\'s version scripts.', HOOKS),
};

const KEYS = {
  $schema: textThat(),
  files: described(
    'The files that state the version, in place of discovery. Paths and globs are relative to this file.',
    listOfShape(FILE, '"files" is empty. List the files, or take the key out to have them found.'),
  ),
  include: described('Files to add to those that are found, in the shapes of "files".', listOfShape(FILE)),
  exclude: described('Paths and globs of files that are to stay as they are.', listOfShape(PATH)),
  fragments: described(
    'The folder of changelog fragments, such as "changelog.d" or ".changeset". A release deletes them.',
    INNER_FOLDER,
  ),
  ...SETTINGS,
  ...POLICIES,
};

const CONFIG = objectWith(KEYS);

export const CONFIG_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: '.bump.json',
  description: "A project's settings for bump. Every key is optional, and options on the command line win.",
  ...CONFIG.schema,
};

export type OptionSettings = ObjectOf<typeof SETTINGS>;
export type Settings = OptionSettings & ObjectOf<typeof POLICIES>;

/** One of a project's files: a path or a glob, and perhaps the literal text around its version. */
export interface FileRule {
  path: string;
  pattern?: string;
}

export interface Config extends Pick<ValueOf<typeof CONFIG>, 'exclude' | 'fragments'> {
  files?: FileRule[];
  include?: FileRule[];
  settings: Settings;
}

const fileRuleOf = (item: ValueOf<typeof FILE>): FileRule =>
  typeof item === 'string' ? { path: item } : { ...item, path: item.path ?? '' };

export function parseConfig(text: string): Config {
  // For its errors, which `parseTree` forgives.
  jsonScalars(text, () => false);
  const tree = parseTree(text);
  const value: unknown = tree && getNodeValue(tree);
  const fault = faultInValue(CONFIG, value);
  if (fault)
    throw new BumpError('config', fault.message, { offset: tree && findNodeAtLocation(tree, fault.path)?.offset });
  const { $schema: _, files, include, exclude, fragments, ...settings } = value as ValueOf<typeof CONFIG>;
  return { files: files?.map(fileRuleOf), include: include?.map(fileRuleOf), exclude, fragments, settings };
}
