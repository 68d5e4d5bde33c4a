import type { Reader, TextFile } from '../../disk/read.ts';
import type { Follower } from '../holding.ts';

/** Finds the files that follow a manifest, whose version is `current`. */
export type FindFollowers = (manifest: TextFile, reader: Reader, current: string) => Follower[] | Promise<Follower[]>;

/** By the manifest's base name. */
export const FOLLOWERS = new Map<string, () => Promise<FindFollowers>>([
  ['package.json', async () => (await import('./npm.ts')).npmFollowers],
  ['Cargo.toml', async () => (await import('./cargo.ts')).cargoFollowers],
  ['pyproject.toml', async () => (await import('./uv.ts')).uvFollowers],
]);
