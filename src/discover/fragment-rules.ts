import { join } from 'node:path';
import type { Disk } from '../disk/tree.ts';
import type { FragmentRules } from '../ecosystems/fragment-rules.ts';
import { scrivRules } from '../ecosystems/scriv.ts';
import { attempt } from '../error.ts';
import { flatMapInTurn } from '../lists.ts';

const SETTINGS = ['towncrier.toml', 'pyproject.toml', 'setup.cfg', 'tox.ini', 'changelog.d/scriv.ini'];

/** What towncrier's and scriv's settings in a package's folder say. */
export function fragmentRulesIn(folder: string, disk: Disk): Promise<FragmentRules[]> {
  const { files, folders } = disk.list(folder);
  const present = SETTINGS.filter((name) => files.includes(name) || folders.includes(name.split('/')[0] ?? ''));
  return flatMapInTurn(present, async (name) => {
    const text = attempt(() => disk.read(join(folder, name)).text) ?? '';
    const { towncrierRules } =
      name.endsWith('.toml') && text.includes('tool.towncrier')
        ? await import('../ecosystems/towncrier/settings.ts')
        : {};
    return [attempt(() => towncrierRules?.(text)) ?? [], scrivRules(text) ?? []].flat();
  });
}
