import { findNodeAtLocation, getNodeValue, parseTree } from 'jsonc-parser';
import { parseDateFormat } from '../../changelog/style/date-format.ts';
import { BumpError, quote } from '../../error.ts';
import { jsonScalars } from '../../syntax/json.ts';
import { likelyMeant } from '../../text/typos.ts';
import { faultInTemplates, type Settings } from '../settings.ts';

/** One of a project's files: a path or a glob, and perhaps the literal text around its version. */
export interface FileRule {
  path: string;
  pattern?: string;
}

/** What `.bump.json` holds. bump.schema.json describes the same, and a test keeps the two alike. */
export interface Config {
  files?: FileRule[];
  include?: FileRule[];
  exclude?: string[];
  /** The folder of the changelog's fragments. */
  fragments?: string;
  settings: Settings;
}

const TYPES: Record<string, string> = {
  $schema: 'string',
  files: 'list',
  include: 'list',
  exclude: 'list',
  fragments: 'string',
  tagName: 'string',
  message: 'string',
  unreleased: 'boolean',
  dateFormat: 'string',
  requireNotes: 'boolean',
};

const typeOf = (value: unknown): string => (Array.isArray(value) ? 'list' : value === null ? 'null' : typeof value);

export function parseConfig(text: string): Config {
  // For its errors, which `parseTree` forgives.
  jsonScalars(text, () => false);
  const tree = parseTree(text);
  const refuse = (message: string, ...path: (string | number)[]): never => {
    throw new BumpError('config', message, { offset: tree && findNodeAtLocation(tree, path)?.offset });
  };
  const checkKeys = (value: unknown, types: Record<string, string>, ...path: (string | number)[]): void => {
    if (typeOf(value) !== 'object')
      refuse(`expected an object with the keys ${Object.keys(types).join(', ')}.`, ...path);
    for (const [key, item] of Object.entries(value as object)) {
      const meant = likelyMeant(key, Object.keys(types));
      const hint = meant ? `Did you mean "${meant}"?` : `The keys are ${Object.keys(types).join(', ')}.`;
      if (!Object.hasOwn(types, key)) refuse(`${quote(key)} is not a known key. ${hint}`, ...path, key);
      if (typeOf(item) !== types[key]) refuse(`"${key}" must be a ${types[key]}.`, ...path, key);
    }
  };

  const value: unknown = tree && getNodeValue(tree);
  checkKeys(value, TYPES);
  const {
    $schema: _,
    files,
    include,
    exclude,
    fragments,
    ...settings
  } = value as Settings & { $schema?: string; fragments?: string } & Partial<
      Record<'files' | 'include' | 'exclude', unknown[]>
    >;
  const fault = faultInTemplates(settings);
  if (fault) refuse(fault, fault.includes('tag name') ? 'tagName' : 'message');
  try {
    if (settings.dateFormat !== undefined) parseDateFormat(settings.dateFormat);
  } catch (error) {
    refuse((error as Error).message, 'dateFormat');
  }
  if (files?.length === 0) refuse('"files" is empty. List the files, or take the key out to have them found.', 'files');
  const rulesOf = (key: string, list: unknown[] | undefined) =>
    list?.map((item, index): FileRule => {
      const rule = (typeof item === 'string' ? { path: item } : item) as FileRule;
      checkKeys(rule, { path: 'string', pattern: 'string' }, key, index);
      if (!rule.path) refuse(`each of "${key}" needs a path.`, key, index);
      if (rule.pattern?.includes('{version}') === false)
        refuse(`the pattern ${quote(rule.pattern)} lacks {version}.`, key, index);
      return { path: rule.path, pattern: rule.pattern };
    });
  const globs = exclude?.map((item, index) =>
    typeof item === 'string' && item !== ''
      ? item
      : refuse('each of "exclude" must be a path or a glob.', 'exclude', index),
  );
  if (fragments !== undefined && /^[./\\]*$|^[/\\]|^[A-Za-z]:|(^|[/\\])\.\.([/\\]|$)/.test(fragments))
    refuse('"fragments" must be a folder inside the project, such as "changelog.d".', 'fragments');
  return { files: rulesOf('files', files), include: rulesOf('include', include), exclude: globs, fragments, settings };
}
