import { basename } from 'node:path';
import { formatOf } from '../../ecosystems/formats.ts';
import { groupBy, listSome, unique } from '../../lists.ts';
import { whereIs } from '../../text/file.ts';
import { isWithin } from '../../text/paths.ts';
import { isRelease } from '../../version/parts.ts';
import { barrierOf } from './barriers.ts';
import type { Candidate } from './mentions.ts';
import { declaredName, isLock, isOthers, isProse } from './text.ts';

const BARRIERS = {
  dependency: 'it is a dependency',
  checksum: 'it goes with a checksum',
  sentence: 'that release reworded it too',
};

/** Tells of the lines that keep the old version: a warning for what looks like a declaration, a note for a mention. */
export async function remarkOnLeftovers(candidates: readonly Candidate[]): Promise<void> {
  for (const [{ group, project, current }, own] of groupBy(candidates, ({ study }) => study)) {
    const [declared, named]: [Set<string>, Set<string>] = [new Set(), new Set()];
    for (const [barrier, barred] of groupBy(own, (it) => it.barrier)) {
      const where = listSome(unique(barred.map(whereIs)), 10);
      const message = `${where}: moved with the last release, but stays, as ${barrier && BARRIERS[barrier]}.`;
      if (barrier) group.remarks.push({ level: 'note', message });
    }
    for (const candidate of own.filter(({ barrier }) => !barrier)) {
      const { path, file, before, version, line, isNamed } = candidate;
      const isMembers =
        formatOf(basename(path)).found && project.members.some(({ folder }) => isWithin(folder, file.realPath));
      const isDeclared =
        declaredName(before) !== undefined && !isProse(path) && !/^\s*(\/\/|#(?!\s*define)|\/?\*|;|--|\.\.)/.test(line);
      const isMention = isNamed && isRelease(version);
      if (version !== current || isLock(path) || isOthers(path) || isMembers || !(isDeclared || isMention)) continue;
      if (!(await barrierOf(candidate, project))) (isDeclared ? declared : named).add(whereIs(candidate));
    }
    const wayOut = 'To have it move, add it to "include" in .bump.json; to hear no more of it, to "exclude".';
    if (declared.size > 0)
      group.remarks.push({
        level: 'warning',
        message: `${listSome([...declared], 20)}: looks like a declaration of ${current}, and stays as it is. ${wayOut}`,
      });
    if (named.size > 0)
      group.remarks.push({
        level: 'note',
        message: `${listSome([...named], 10)}: mentions ${current} and stays, as no release has moved it.`,
      });
  }
}
