import { attempt } from '../error.ts';
import { readBlobs } from '../git/trees.ts';
import { unique } from '../lists.ts';
import { decode } from '../text/encoding.ts';

export const MAX_BYTES = 16 * 1024 * 1024;

/** The texts of these blobs, where they are text. */
export async function readTexts(root: string, names: readonly string[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const [name, bytes] of await readBlobs(root, unique(names), MAX_BYTES))
    attempt(() => texts.set(name, decode(bytes).text));
  return texts;
}
