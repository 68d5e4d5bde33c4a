import { dirname, join, relative } from 'node:path';
import { upwards, withSlashes } from '../../disk/folders.ts';
import { type Reader, statOf } from '../../disk/read.ts';
import type { Notice } from '../../error.ts';
import { npmLockEntries } from '../../rewriters/npm.ts';
import { inFile } from '../../text/lines.ts';
import { type Follower, holdingOf } from '../holding.ts';
import type { FindFollowers } from './index.ts';

const locksIn = (folder: string): string[] =>
  ['package-lock.json', 'npm-shrinkwrap.json'].map((name) => join(folder, name)).filter((path) => statOf(path));

function isWorkspaceRoot(folder: string, reader: Reader): boolean {
  const manifest = join(folder, 'package.json');
  return statOf(manifest) !== undefined && reader.read(manifest).text.includes('"workspaces"');
}

/** A package's own lock file, and that of the workspace that it is in. */
export const npmFollowers: FindFollowers = async (manifest, reader) => {
  const folder = dirname(manifest.realPath);
  const root = [...upwards(folder)]
    .slice(1)
    .find((above) => locksIn(above).length > 0 && isWorkspaceRoot(above, reader));
  const satisfies = root ? (await import('semver/functions/satisfies.js')).default : () => false;
  return [...locksIn(folder), ...(root ? locksIn(root) : [])].map(
    (path): Follower => ({
      path,
      hold() {
        const file = reader.read(path);
        const { own, dependents } = inFile(file, () =>
          npmLockEntries(file.text, withSlashes(relative(dirname(path), folder))),
        );
        const holding = holdingOf(file, own);
        const warnings = (version: string): Notice[] =>
          dependents
            .filter(({ range }) => satisfies(own[0]?.version ?? '', range) && !satisfies(version, range))
            .map(({ folder: user, range }) => ({
              level: 'warning',
              message: `${reader.show(join(dirname(path), user, 'package.json'))}: asks for ${range} of this package, which ${version} does not meet. Update it, then run \`npm install\`.`,
            }));
        return { ...holding, change: (version) => ({ ...holding.change(version, false), notices: warnings(version) }) };
      },
    }),
  );
};
