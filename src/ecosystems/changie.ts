import { join, posix } from 'node:path';
import { attempt } from '../error.ts';
import type { Tree } from './ecosystem.ts';

/** The folder of changie's pending entries, relative to the package's, if it has any. They are data, which bump does not read. */
export function changiePending(folder: string, tree: Tree): string | undefined {
  const name = tree.list(folder).files.find((own) => /^\.changie\.ya?ml$/.test(own));
  const text = name && attempt(() => tree.read(join(folder, name)).text);
  if (!text) return undefined;
  const setting = (key: string): string | undefined => new RegExp(`^${key}: *["']?([^"'\\s#]+)`, 'm').exec(text)?.[1];
  const pending = posix.join(setting('changesDir') ?? '.changes', setting('unreleasedDir') ?? 'unreleased');
  return tree.list(join(folder, pending)).files.some((own) => /\.ya?ml$/.test(own)) ? pending : undefined;
}
