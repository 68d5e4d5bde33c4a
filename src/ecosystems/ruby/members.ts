import { join } from 'node:path';
import type { Member, Tree } from '../ecosystem.ts';

const NO_GEM = /^(\.|(tests?|specs?|examples?|vendor|fixtures|templates?|node_modules|tmp)$)/;

/** Gems have no workspace file, and just lie side by side. A root with a version has them only if it is Ruby's too. */
export async function gemsUnder(root: string, hasVersion: boolean, tree: Tree): Promise<Member[]> {
  const { files, folders } = tree.list(root);
  if (hasVersion && !files.some((name) => /^(Gemfile|Rakefile)$|\.gemspec$/.test(name))) return [];
  const isGem = (name: string): boolean =>
    !NO_GEM.test(name) && tree.list(join(root, name)).files.some((it) => it.endsWith('.gemspec'));
  const gems = folders.filter(isGem);
  return gems.length > 0 ? (await tree.members(root, gems, '*.gemspec')).map((folder) => ({ folder })) : [];
}
