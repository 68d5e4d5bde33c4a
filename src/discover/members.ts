import type { Member } from '../ecosystems/ecosystem.ts';
import { isVendored } from '../ecosystems/paths.ts';
import { gemsUnder } from '../ecosystems/ruby/members.ts';
import { BumpError } from '../error.ts';
import { flatMapInTurn, groupBy } from '../lists.ts';
import { pathFrom } from '../text/paths.ts';
import { isTemplate } from '../version/spellings.ts';
import type { Exclusions } from './exclusions.ts';
import { formatFor, readVersionFile } from './files.ts';
import { type Discovery, declarationsOf, type Package } from './package.ts';
import { findVersionFiles, type PackageReader, readPackages } from './packages.ts';
import { draftFolder } from './targets.ts';

type Members = Pick<Discovery, 'members' | 'failures'>;

/** The folders that a package's workspaces list, each with how it is tied to the root. */
async function listedBy(parent: Package, { disk }: PackageReader): Promise<Member[]> {
  const listed = await flatMapInTurn(parent.manifests, ({ ecosystem, file }) => ecosystem.members?.(file, disk) ?? []);
  const hasVersion = declarationsOf([parent]).some(({ version = '', isFirm }) => isFirm || !isTemplate(version));
  const gems = parent.member ? [] : await gemsUnder(parent.folder, hasVersion, disk);
  return [...groupBy([...listed, ...gems], ({ folder }) => folder)].map(([folder, listings]) => ({
    folder,
    isPrivate: listings.some(({ isPrivate }) => isPrivate),
    inStep: (!parent.member || parent.member.inStep) && listings.find(({ inStep }) => inStep)?.inStep,
  }));
}

/** Why a package's lists of members cannot be read. */
function unreadLists({ folder }: Package, { disk }: PackageReader): Promise<Members['failures']> {
  const lists = findVersionFiles(folder, disk, false).filter((target) => formatFor(target).listsMembers);
  return flatMapInTurn(lists, (target) =>
    readVersionFile(target, disk).then(
      () => [],
      (error: BumpError) => [{ error, inStep: undefined }],
    ),
  );
}

/** Reads the members of the roots' workspaces, at any depth. */
export async function readMembers(
  roots: readonly Package[],
  reader: PackageReader,
  exclusions: Exclusions,
): Promise<Members> {
  const queue = roots.filter(({ isFound }) => isFound);
  const seen = new Set(roots.map(({ folder }) => folder));
  const failures = await flatMapInTurn(queue, (root) => unreadLists(root, reader));
  const read = async ({ folder, inStep, isPrivate = false }: Member, parent: Package): Promise<Package[]> => {
    try {
      const draft = await draftFolder(folder, reader.disk, exclusions, false);
      const isOthers = isVendored(`${pathFrom(parent.folder, folder)}/`);
      const packages = await readPackages([draft], { ...reader, from: [] });
      return packages.map((pkg) => ({ ...pkg, isPrivate: pkg.isPrivate || isPrivate || isOthers, member: { inStep } }));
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
