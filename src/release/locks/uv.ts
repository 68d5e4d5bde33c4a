import { dirname, join, relative } from 'node:path';
import { upwards, withSlashes } from '../../disk/folders.ts';
import { statOf } from '../../disk/read.ts';
import { uvLockEntries } from '../../rewriters/python.ts';
import { inFile } from '../../text/lines.ts';
import { toPep440 } from '../../version/pep440.ts';
import { type Holding, holdingOf } from '../holding.ts';
import type { FindFollowers } from './index.ts';

/** The uv.lock of a project or of its workspace. It spells versions in Python's normal form. */
export const uvFollowers: FindFollowers = (manifest, reader, current) => {
  const folder = dirname(manifest.realPath);
  const root = [...upwards(folder)].find((above) => statOf(join(above, 'uv.lock')));
  if (root === undefined) return [];
  const path = join(root, 'uv.lock');
  const hold = (): Holding => {
    const file = reader.read(path);
    const entries = inFile(file, () => uvLockEntries(file.text, withSlashes(relative(root, folder)) || '.'));
    const holding = holdingOf(
      file,
      entries.map((entry) => (entry.version === toPep440(current) ? { ...entry, version: current } : entry)),
    );
    return { ...holding, change: (version) => holding.change(toPep440(version) ?? version, false) };
  };
  return [{ path, hold }];
};
