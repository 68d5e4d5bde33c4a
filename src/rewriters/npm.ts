import { jsonScalars } from '../syntax/json.ts';
import { isAt, type Rewriter, wholeValue } from '../syntax/values.ts';
import type { Mention } from '../version/scan.ts';

/** What an npm lock file says of one package. */
export interface LockEntries {
  own: Mention[];
  /** The ranges that the other packages of the workspace ask for. */
  dependents: { folder: string; range: string }[];
}

/** The entries of the package in `folder`, which is relative to the lock file and empty for its root. */
export function npmLockEntries(text: string, folder: string): LockEntries {
  const scalars = jsonScalars(text, ([top, entry]) =>
    top === 'packages' ? !String(entry).includes('node_modules/') : top === 'version',
  );
  const ours = (key: string) => scalars.filter(({ path }) => isAt(path, `packages.*.${key}`) && path[1] === folder);
  const name = ours('name')[0]?.value ?? folder.split('/').at(-1);
  const top = folder === '' ? scalars.filter(({ path }) => isAt(path, 'version')) : [];
  return {
    own: [...top, ...ours('version')].map((scalar) => wholeValue(text, scalar)),
    dependents: scalars
      .filter(({ path }) => /dependencies$/i.test(String(path[2])) && path[3] === name && folder !== '')
      .map(({ path, value }) => ({ folder: String(path[1]), range: value })),
  };
}

export const npmLock: Rewriter = (text) => ({ declarations: npmLockEntries(text, '').own });
