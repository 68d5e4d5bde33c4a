import { join } from 'node:path';
import { newFragment, slugOf } from '../changelog/entries/fragments.ts';
import { addEntry, checkFlat } from '../changelog/entries/merge.ts';
import { checkTop } from '../changelog/model/history.ts';
import { readRecent } from '../changelog/model/outline.ts';
import { faultInUpkeep } from '../changelog/model/upkeep.ts';
import { fragmentPaths } from '../discover/fragments.ts';
import type { Package } from '../discover/package.ts';
import { type Disk, openDisk } from '../disk/tree.ts';
import type { FileChange } from '../disk/write.ts';
import { CHANGESETS, changesetHomes, isSetUp } from '../ecosystems/changesets/folder.ts';
import { towncrierFragment } from '../ecosystems/towncrier/fragment.ts';
import { type Notice, note } from '../error.ts';
import { flatMapInTurn, unique } from '../lists.ts';
import { changeOf } from '../plan/edits.ts';
import { checkConflicts } from '../text/conflicts.ts';
import { encode } from '../text/encoding.ts';
import { inFile } from '../text/lines.ts';
import {
  type ChangelogChoice,
  type ChangelogWork,
  creationOf,
  hasChangesets,
  oneChangelog,
  openPackage,
  withChangelog,
  workOf,
} from './changelog.ts';

/** `bump add`: a pending entry, in the changelog or as a fragment. */

const SUMMARY = 'added an entry';

/** Keeps two branches from choosing one name for a fragment. */
const freshId = (): string => Math.random().toString(36).slice(2, 8).padEnd(6, 'x').replace(/^\d/, 'x');

function notesOnChangesets({ folder, fragmentsFolder }: Package, disk: Disk): Notice[] {
  const folders =
    fragmentsFolder === undefined ? changesetHomes(folder, disk).map((home) => join(home, CHANGESETS)) : [];
  const unused = folders.find((own) => isSetUp(own, disk));
  return unused === undefined
    ? []
    : [note(`${disk.show(unused)}: gets no changeset. For that, put "fragments": "${CHANGESETS}" in .bump.json.`)];
}

function entryIn(
  own: Package,
  choice: ChangelogChoice,
  category: string | undefined,
  text: string,
  disk: Disk,
): FileChange[] {
  const home = withChangelog(own, choice, disk);
  const { fragmentsFolder, fragmentRules: rules } = home;
  const [{ file, log }] = home.changelogs;
  if (category === undefined) checkFlat(log);
  return inFile(file, () => {
    // Refused here, and not at the write, if the file's encoding cannot hold it.
    encode((category ?? '') + text, file.encoding);
    checkConflicts(file.text);
    checkTop(log);
    if (fragmentsFolder === undefined) {
      const after = addEntry(log, category, text);
      const fault = faultInUpkeep(log);
      if (fault && faultInUpkeep(readRecent(after, log.markup))) throw fault;
      return changeOf(file, after, SUMMARY);
    }
    const fresh =
      rules?.tool === 'towncrier'
        ? towncrierFragment(rules, category, text, log, freshId())
        : newFragment(category, text, fragmentPaths(home, disk), log, freshId(), rules?.tool === 'scriv');
    return creationOf(join(fragmentsFolder, fresh.path), fresh.text, SUMMARY, disk);
  });
}

export async function planAdd(
  choice: ChangelogChoice,
  category: string | undefined,
  text: string,
): Promise<ChangelogWork> {
  const choices = choice.package?.length
    ? unique(choice.package).map((name) => ({ ...choice, package: [name] }))
    : [choice];
  const packages = await flatMapInTurn(choices, async (own) => [await openPackage(own)]);
  const [own, second] = packages as [Package, ...Package[]];
  const disk = openDisk(process.cwd());
  if (packages.every((each) => hasChangesets(each, choice))) {
    const path = join(own.fragmentsFolder ?? '', `${slugOf(text, freshId())}.md`);
    const { writeChangeset } = await import('../ecosystems/changesets/format.ts');
    const changeset = writeChangeset(
      packages.map(({ name }) => name),
      category ?? '',
      text,
    );
    return workOf(creationOf(path, changeset, SUMMARY, disk), choice, disk);
  }
  if (second) throw oneChangelog();
  const { files, notices } = workOf(entryIn(own, choice, category, text, disk), choice, disk);
  return { files, notices: [...notices, ...notesOnChangesets(own, disk)] };
}
