import { openDisk } from '../disk/tree.ts';
import { decide } from './decide/index.ts';
import { discover } from './discover/index.ts';
import { seedsOf } from './discover/seeds.ts';
import { gather, openRepositoryOf } from './gather/index.ts';
import type { Request } from './options.ts';
import type { Project } from './project.ts';

/** Finds what is there: discover, gather, decide. */
export async function openProject(request: Request): Promise<Project> {
  const disk = openDisk(request.cwd ?? process.cwd());
  // Git is at work while the files are read.
  const repository = openRepositoryOf(disk);
  const { discovery, isOpen } = await discover(request, disk, repository);
  const seeds = seedsOf(discovery, request);
  const evidence = await gather(discovery, seeds, request, { disk, isOpen, repository });
  return decide(discovery, seeds, evidence, request);
}
