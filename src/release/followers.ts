import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { Reader } from '../disk/read.ts';
import type { Notice } from '../error.ts';
import type { Holding } from './holding.ts';
import { formatFor } from './locate.ts';
import { FOLLOWERS } from './locks/index.ts';
import type { Target } from './targets.ts';

/**
 * The lock files and workspace members that go with a manifest. A project takes them all. Named files take only those
 * that are named too, or all if the lock file is, and the user hears of the rest.
 */
export async function followersOf(
  target: Target,
  manifest: Holding,
  named: ReadonlySet<string>,
  reader: Reader,
  notices: Notice[],
): Promise<Holding[]> {
  const load = target.as || target.pattern ? undefined : FOLLOWERS.get(basename(target.path));
  const followers = (await (await load?.())?.(manifest.file, reader, manifest.statements[0]?.version ?? '')) ?? [];
  const isNamed = ({ path }: { path: string }): boolean => named.has(realpathSync.native(path));
  const takesAll = target.discovered || followers.some((it) => isNamed(it) && formatFor(it).role === 'lock');
  const left = takesAll ? [] : followers.filter((it) => !isNamed(it));
  if (left.length > 0) {
    const names = left.map(({ path }) => reader.show(path)).join(', ');
    notices.push({
      level: 'warning',
      message: `${names}: follows ${manifest.file.path} but is not named, so it stays as it is. Name it too, or name the folder.`,
    });
  }
  return followers.filter((it) => !left.includes(it)).map((it) => it.hold());
}
