import { quote } from '../error.ts';

/** What both `.bump.json` and the options may set. The options win. */
export interface Settings {
  /** The tag's name, with `{version}` in it, and perhaps `{name}` for the package's. */
  tagName?: string;
  /** The commit message, with `{version}` for the version. */
  message?: string;
  /** `false` drops the pending heading on release; `true` also opens one where there is none. */
  unreleased?: boolean;
  /** How to spell the date, as in `DD/MM/YYYY`. */
  dateFormat?: string;
  /** Makes a release with no entries an error. */
  requireNotes?: boolean;
}

/** What is wrong with a tag name or a commit message, if anything. */
export function faultInTemplates({ tagName, message }: Settings): string | undefined {
  if (tagName?.includes('{version}') === false)
    return `the tag name ${quote(tagName)} lacks {version}. Write it like v{version}.`;
  return message?.trim() === '' ? 'the commit message is empty. Write it like "release: {version}".' : undefined;
}
