import type { Member } from '../../ecosystems/ecosystem.ts';
import { isVendored } from '../../ecosystems/paths.ts';
import { gemsUnder } from '../../ecosystems/ruby/members.ts';
import { BumpError } from '../../error.ts';
import { flatMapInTurn, groupBy } from '../../lists.ts';
import { pathFrom } from '../../text/paths.ts';
import { versionOf } from '../lead.ts';
import type { Discovery, Package } from '../project.ts';
import type { Exclusions } from './exclusions.ts';
import { type Reader, readPackages } from './packages.ts';
import { draftFolder } from './targets.ts';

type Members = Pick<Discovery, 'members' | 'failures'>;

/** The folders that a package's workspaces list, each with how it is tied to the root. */
async function listedBy(parent: Package, { disk }: Reader): Promise<Member[]> {
  const listed = await flatMapInTurn(parent.manifests, ({ ecosystem, file }) => ecosystem.members?.(file, disk) ?? []);
  const gems = parent.member ? [] : await gemsUnder(parent.folder, versionOf(parent) !== undefined, disk);
  return [...groupBy([...listed, ...gems], ({ folder }) => folder)].map(([folder, listings]) => ({
    folder,
    inStep: (!parent.member || parent.member.inStep) && listings.find(({ inStep }) => inStep)?.inStep,
  }));
}

/** Reads the members of the roots' workspaces, at any depth. */
export async function readMembers(roots: readonly Package[], reader: Reader, exclusions: Exclusions): Promise<Members> {
  const queue = roots.filter(({ isFound }) => isFound);
  const seen = new Set(roots.map(({ folder }) => folder));
  const failures: Members['failures'] = [];
  const read = async ({ folder, inStep }: Member, parent: Package): Promise<Package[]> => {
    try {
      const draft = await draftFolder(folder, reader.disk, exclusions, false);
      const isOthers = isVendored(`${pathFrom(parent.folder, folder)}/`);
      const packages = await readPackages([draft], { ...reader, from: [] });
      return packages.map((it) => ({ ...it, isPrivate: it.isPrivate || isOthers, member: { inStep } }));
    } catch (error) {
      if (!(error instanceof BumpError)) throw error;
      failures.push({ error, inStep });
      return [];
    }
  };
  for (const parent of queue) {
    const fresh = (await listedBy(parent, reader)).filter(({ folder }) => !seen.has(folder) && !exclusions.has(folder));
    for (const { folder } of fresh) seen.add(folder);
    for (const member of fresh) queue.push(...(await read(member, parent)));
  }
  return { members: queue.filter(({ member }) => member), failures };
}
