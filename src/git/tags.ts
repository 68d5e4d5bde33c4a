import { basename } from 'node:path';
import { mentions } from '../version/scan.ts';
import { git } from './repository.ts';

const DEFAULT_TAG_NAME = 'v{version}';

/** The name that the existing tags suggest, with `{version}` in it. In a monorepo, others' tags are no guide. */
export async function tagNameFromTags(root: string, folder: string, current: string | null): Promise<string> {
  const tags = (
    await git(root, ['for-each-ref', '--sort=-creatordate', '--format=%(refname:strip=2)', 'refs/tags'])
  ).split('\n');
  const known = tags.flatMap((tag) => {
    const [found] = mentions(tag);
    return found?.end === tag.length ? [{ prefix: tag.slice(0, found.start), version: found.version }] : [];
  });
  for (const pool of [known.filter(({ version }) => version === current), known]) {
    const prefixes = [...new Set(pool.map(({ prefix }) => prefix))];
    const named = prefixes.find((prefix) => `/${prefix.replace(/[-_@/]v?$/, '')}`.endsWith(`/${basename(folder)}`));
    const bare = prefixes.find((prefix) => /^v?$/i.test(prefix));
    const prefix =
      folder === root ? (bare ?? named ?? (prefixes.length === 1 ? prefixes[0] : undefined)) : (named ?? bare);
    if (prefix !== undefined) return `${prefix}{version}`;
  }
  return DEFAULT_TAG_NAME;
}
