import { quote } from '../error.ts';

/** What is wrong with a tag name or a commit message, if anything. */
export function faultInTemplates({ tagName, message }: { tagName?: string; message?: string }): string | undefined {
  if (tagName?.includes('{version}') === false)
    return `the tag name ${quote(tagName)} lacks {version}. Write it like v{version}.`;
  return message?.trim() === '' ? 'the commit message is empty. Write it like "release: {version}".' : undefined;
}
