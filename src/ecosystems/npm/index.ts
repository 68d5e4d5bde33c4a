import { dirname, join } from 'node:path';
import { unique } from '../../lists.ts';
import { valuesAt } from '../../syntax/values.ts';
import type { TextFile } from '../../text/file.ts';
import { isVersion } from '../../version/parts.ts';
import type { Ecosystem, Member, Tree } from '../ecosystem.ts';
import { readJson, scalarsOf } from '../json.ts';
import { LOCKS } from './locks.ts';
import { workspaceAt, workspaceOf } from './workspace.ts';

/** npm, Yarn, pnpm, Bun and lerna. */

async function members(file: TextFile, tree: Tree): Promise<Member[]> {
  const root = dirname(file.realPath);
  const folders = [...((await workspaceAt(root, tree))?.folders ?? [])];
  const isNapi = file.text.includes('"napi"');
  const tauri = await tree.members(
    root,
    tree.list(root).folders.filter((name) => name === 'src-tauri'),
    'Cargo.toml',
  );
  return [
    ...folders.map(
      (folder): Member => ({ folder, inStep: isNapi && dirname(folder) === join(root, 'npm') && 'if equal' }),
    ),
    ...tauri.map((folder): Member => ({ folder, inStep: 'if equal' })),
  ];
}

export const npm: Ecosystem = {
  read: (file) => ({
    ...readJson(file, 'version'),
    tagJoint: '@',
    needs: scalarsOf(file).flatMap(({ path: [field, name] }) => (/dependencies$/i.test(`${field}`) ? `${name}` : [])),
    scripts: ['preversion', 'version', 'postversion'].flatMap((name) =>
      valuesAt(scalarsOf(file), `scripts.${name}`)
        .slice(-1)
        .map((command) => ({ name, command })),
    ),
  }),
  members,
  async references(file, tree, opens) {
    const folder = dirname(file.realPath);
    const workspace = await workspaceOf(folder, tree);
    const [name] = valuesAt(scalarsOf(file), 'name');
    const all = (name !== undefined && workspace?.dependenciesOn(name)) || [];
    const dependencies = all.filter(({ floats }) => !floats);
    // With `sharedWorkspaceLockfile: false`, each of pnpm's members has its own.
    const users = dependencies
      .map((it) => it.folder)
      .filter((user) => tree.list(user).files.includes('pnpm-lock.yaml'));
    const entries = unique([folder, workspace?.root ?? folder, ...users]).flatMap((home) =>
      [...LOCKS].flatMap(([lock, { read, ranges }]) => {
        const path = join(home, lock);
        if (
          (ranges && dependencies.length === 0) ||
          (lock === 'bun.lock' && home === folder && !workspace?.folders.size)
        )
          return [];
        if (!tree.has(path) || !opens(path)) return [];
        const places = () => read(tree.read(path), folder, dependencies);
        return lock.endsWith('.json') ? places() : tree.tolerate(places);
      }),
    );
    return [...all.map(({ place }) => place), ...entries];
  },
};

/** In its fixed mode, lerna.json holds the version of every public member. */
export const lerna: Ecosystem = {
  read(file) {
    const reading = readJson(file, 'version');
    return {
      ...reading,
      leads: true,
      isPrivate: true,
      places: reading.places.filter(({ version }) => version !== 'independent'),
    };
  },
  async members(file, tree) {
    const isFixed = isVersion(valuesAt(scalarsOf(file), 'version')[0]);
    return (await members(file, tree)).map((member) => (isFixed ? { ...member, inStep: 'if changed' } : member));
  },
};

export async function loadPnpm(): Promise<Ecosystem> {
  const { settingsOf } = await import('./pnpm.ts');
  return { read: (file) => ({ places: [], foreign: settingsOf(file).entries }), members };
}

/** An npm lock file that is named with no manifest states the version of its root. */
export const npmLock: Ecosystem = {
  read: (file) => ({
    places:
      LOCKS.get('package-lock.json')
        ?.read(file, dirname(file.realPath), [])
        .map((it) => ({ ...it, role: 'declaration' })) ?? [],
  }),
};
