import type { Entry } from '../changelog/entries/entry.ts';
import type { Fragment, Package } from '../discover/package.ts';
import { deletionOf, type FileChange } from '../disk/write.ts';
import { updateEntry, usesChangesets } from '../ecosystems/changesets/folder.ts';
import { type Notice, note, warning } from '../error.ts';
import { groupBy } from '../lists.ts';
import { changeOf } from './edits.ts';
import { dependentsOf } from './ranges.ts';
import { fragmentsOf, type Release } from './release.ts';

/** What becomes of changesets, each of which may be for several packages. */

/**
 * A changeset goes once all of its packages are released. Until then it loses the lines of those that are. One whose
 * text no changelog has `taken` stays as it is.
 */
export function changesetChangesOf(
  releases: readonly Release[],
  taken: ReadonlySet<Fragment>,
  notices: Notice[],
): FileChange[] {
  const packages = releases.filter((it) => !it.development && !it.isMade).flatMap(({ group }) => group.packages);
  const names = new Set(packages.map(({ name }) => name));
  const changesets = groupBy(packages.filter(usesChangesets).flatMap(fragmentsOf), ({ file }) => file);
  return [...changesets].flatMap(([file, fragments]) => {
    const [{ claims, mode, without } = {}] = fragments;
    if (fragments.some(({ entries }) => entries.length > 0) && !fragments.some((fragment) => taken.has(fragment))) {
      notices.push(
        warning(`${file.path}: no changelog of this release takes its text, so it stays. Name the changelog too.`),
      );
      return [];
    }
    // A plain fragment is deleted with its changelog's edit.
    if (!claims || !without) return [];
    const done = claims.filter(({ name }) => names.has(name));
    if (claims.every((it) => done.includes(it) || it.level === 'none')) return deletionOf(file, mode, 'released');
    return changeOf(file, without(names), `released for ${done.map(({ name }) => name).join(', ')}`);
  });
}

/** Gives the entry that changesets writes for a package whose siblings have moved on. */
export function updatesOf(releases: readonly Release[]): (pkg: Package) => Entry[] {
  const updates = releases
    .filter(({ group }) => usesChangesets(group.packages[0]))
    .flatMap(({ group, previous, version }) =>
      dependentsOf(group, previous, version).map((folder) => ({
        folder,
        sibling: `${group.packages[0].name}@${version}`,
      })),
    );
  const byFolder = groupBy(updates, ({ folder }) => folder);
  return ({ folder }) => {
    const siblings = byFolder.get(folder)?.map(({ sibling }) => sibling);
    return siblings ? [updateEntry(siblings)] : [];
  };
}

/** What to say of the fragments that these releases pass over. Notes that were written first may well cover them. */
export function fragmentRemarksOn(releases: readonly Release[]): Notice[] {
  const remarks = releases.flatMap(({ group, development, isWritten }) =>
    (development ? [] : group.packages)
      .flatMap((pkg) => pkg.fragmentRemarks)
      .map((it) => (isWritten ? note(it.message) : it)),
  );
  return [...new Map(remarks.map((it) => [it.message, it])).values()];
}
