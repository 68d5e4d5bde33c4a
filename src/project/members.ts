import { basename } from 'node:path';
import type { Member } from '../ecosystems/ecosystem.ts';
import { BumpError, quote } from '../error.ts';
import { flatMapInTurn, groupBy, listSome } from '../lists.ts';
import { likelyMeant } from '../text/typos.ts';
import { leadOf } from './agreement.ts';
import { type Reader, readPackages } from './packages.ts';
import type { Package } from './project.ts';
import { draftFolder, type Exclusions } from './targets.ts';

/** Reads the members of a root's workspaces, and chooses among them. */

export interface Members {
  packages: Package[];
  /** How the configuration has each go in step. */
  inStep: Map<Package, Member['inStep']>;
  /** Why the others cannot be read. */
  failures: { error: BumpError; inStep: Member['inStep'] }[];
}

const NO_GEM = /^(\.|(tests?|specs?|examples?|vendor|fixtures|templates?|node_modules|tmp)$)/;

export async function readMember(folder: string, reader: Reader, exclusions: Exclusions): Promise<Package[]> {
  return readPackages([await draftFolder(folder, reader.disk, exclusions, false)], { ...reader, from: [] });
}

/** Gems have no workspace file, and just lie side by side. */
async function gemsUnder(root: Package, { disk }: Reader): Promise<Member[]> {
  const { files, folders } = disk.list(root.folder);
  if (leadOf([root]) && !files.some((name) => /^(Gemfile|Rakefile)$|\.gemspec$/.test(name))) return [];
  const isGem = (name: string): boolean =>
    !NO_GEM.test(name) && disk.list(`${root.folder}/${name}`).files.some((it) => it.endsWith('.gemspec'));
  const gems = folders.filter(isGem);
  return gems.length > 0 ? (await disk.members(root.folder, gems, '*.gemspec')).map((folder) => ({ folder })) : [];
}

export async function readMembers(roots: readonly Package[], reader: Reader, exclusions: Exclusions): Promise<Members> {
  const members: Members = { packages: [], inStep: new Map(), failures: [] };
  const seen = new Set(roots.map(({ folder }) => folder));
  const queue = roots.filter(({ isFound }) => isFound);
  for (const parent of queue) {
    const isRoot = roots.includes(parent);
    const listed = await flatMapInTurn(
      parent.manifests,
      ({ ecosystem, file }) => ecosystem.members?.(file, reader.disk) ?? [],
    );
    const gems = isRoot ? await gemsUnder(parent, reader) : [];
    for (const [folder, listings] of groupBy([...listed, ...gems], (member) => member.folder)) {
      if (seen.has(folder) || exclusions.has(folder)) continue;
      seen.add(folder);
      const inStep = (isRoot || members.inStep.get(parent)) && listings.find((member) => member.inStep)?.inStep;
      try {
        for (const it of await readMember(folder, reader, exclusions)) {
          members.packages.push(it);
          members.inStep.set(it, inStep);
          queue.push(it);
        }
      } catch (error) {
        if (!(error instanceof BumpError)) throw error;
        members.failures.push({ error, inStep });
      }
    }
  }
  return members;
}

/** Whether a package has a version to move, of its own or from its workspace. */
export const hasVersion = (it: Package): boolean => leadOf([it]) !== undefined;

/** The package of this name or, failing that, in a folder of this name. */
export function packageNamed(
  name: string,
  packages: readonly Package[],
  { failures }: Members,
  show: (path: string) => string,
): Package {
  const exact = packages.filter((it) => it.name === name);
  const fitting = exact.length > 0 ? exact : packages.filter((it) => basename(it.folder) === name);
  const [found, twin] = fitting;
  if (twin) {
    const message = `${quote(name)} is the name of ${fitting.map(({ folder }) => show(folder)).join(' and of ')}. Name the folder instead.`;
    throw new BumpError('ambiguous-package', message);
  }
  if (found) return found;
  // It may be the one that cannot be read.
  if (failures[0]) throw failures[0].error;
  const names = packages.map((it) => it.name).sort();
  const meant = likelyMeant(name, names);
  throw new BumpError(
    'not-found',
    `there is no package ${quote(name)}. ${meant ? `Did you mean ${meant}?` : `The packages are ${listSome(names, 20)}.`}`,
  );
}
