import { basename } from 'node:path';
import { allPackages, type ReadFile } from '../decide/history.ts';
import { decide } from '../decide/index.ts';
import type { Project } from '../decide/project.ts';
import { select } from '../decide/selection.ts';
import { discover } from '../discover/index.ts';
import { referencesOf } from '../discover/package.ts';
import type { ProjectRequest } from '../discover/request.ts';
import { openDisk } from '../disk/tree.ts';
import type { Ecosystem } from '../ecosystems/ecosystem.ts';
import { type Format, formatOf } from '../ecosystems/formats.ts';
import { attempt } from '../error.ts';
import { gather, repositoryOpener } from '../gather/index.ts';
import { memoize, unique } from '../lists.ts';
import type { TextFile } from '../text/file.ts';

/** Loads the ecosystems that can read these files, so that deciding need not wait for any. */
async function readerFor(files: readonly TextFile[]): Promise<ReadFile> {
  const formatOfFile = memoize((file: TextFile) => formatOf(basename(file.realPath)));
  const ecosystems = new Map<Format, Ecosystem | undefined>();
  for (const format of unique(files.map(formatOfFile)))
    ecosystems.set(format, await (format.role === 'lock' ? format.loadForeign : format.load)?.());
  return (file) => attempt(() => ecosystems.get(formatOfFile(file))?.read(file));
}

/** All that deciding takes. */
export async function investigate(request: ProjectRequest): Promise<Parameters<typeof decide>> {
  const disk = openDisk(request.cwd ?? process.cwd());
  // Git works while the files are read.
  const openRepository = repositoryOpener(disk);
  const { discovery, isOpen } = await discover(request, disk, openRepository);
  const wantsChanges = request.wantsChanges || (request.mayWantChanges && discovery.settings.fromCommits);
  const question = { discovery, selections: select(discovery, request), request: { ...request, wantsChanges } };
  const evidence = await gather(question, openRepository(discovery.folder), { disk, isOpen });
  const packages = allPackages(discovery);
  const holders = evidence.trees
    ? [...(evidence.files ?? []), ...packages.flatMap(({ places }) => places), ...referencesOf(packages)]
    : [];
  return [question, evidence, await readerFor(holders.map(({ file }) => file))];
}

/** Finds what is there: discover, gather, decide. */
export const openProject = async (request: ProjectRequest): Promise<Project> => decide(...(await investigate(request)));
