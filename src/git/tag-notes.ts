import { git } from './run.ts';

/** What an annotated tag says below its first line, without a signature. A lightweight one says nothing. */
export async function tagNotes(root: string, name: string): Promise<string> {
  const output = await git(root, ['for-each-ref', '--format=%(objecttype) %(contents:body)', `refs/tags/${name}`]);
  const body = output.startsWith('tag ') ? output.slice('tag '.length).trim() : '';
  return body === '' ? '' : `${body}\n`;
}
