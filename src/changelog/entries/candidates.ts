import { applyEdits, replace } from '../../text/edits.ts';
import { bumpRelease } from '../../version/bump.ts';
import { isPrerelease } from '../../version/parts.ts';
import { readSpelled } from '../../version/spellings.ts';
import { linkOf } from '../edit/links.ts';
import { anchorAbove, removeBlocks } from '../edit/spacing.ts';
import { findVersion } from '../model/history.ts';
import { bodyOf, type Changelog, readChangelog, type Section } from '../model/outline.ts';
import { endsOf } from '../style/urls.ts';
import { entriesOf } from './entry.ts';
import { mergeEntries } from './merge.ts';

/** A final release and the sections of its pre-releases. */

/** The sections of a final release's pre-releases, the newest first. */
export function candidatesOf({ releases }: Changelog, version: string): Section[] {
  if (readSpelled(version) === undefined || isPrerelease(readSpelled(version))) return [];
  return releases.filter(({ versions: [written = ''] }) => {
    const own = written.startsWith(bumpRelease(version)) ? readSpelled(written) : undefined;
    return own !== undefined && isPrerelease(own) && bumpRelease(own) === bumpRelease(version);
  });
}

/** The changelog with the entries of a release's pre-releases in its section too, the oldest first. */
export function withCandidates(log: Changelog, version: string): Changelog {
  const entries = candidatesOf(log, version)
    .reverse()
    .flatMap((section) => entriesOf(log, section));
  return mergeEntries(log, ({ releases }) => findVersion(releases, version), entries, true);
}

/** Folds the sections of a release's pre-releases into its own, whose link then starts where the first of theirs did. */
export function foldCandidates(original: Changelog, version: string): Changelog {
  const log = withCandidates(original, version);
  const candidates = candidatesOf(log, version);
  const own = findVersion(log.releases, version);
  const [link, oldest] = [own, candidates.at(-1)].map((section) => section && linkOf(log, section));
  const [ends, from] = [link && endsOf(link.url), oldest && endsOf(oldest.url)?.from];
  // A first release has nothing to be compared with, and takes the shape of its first pre-release's link.
  const [written = ''] = oldest?.section.versions ?? [];
  const url = ends && (from ? ends.between(from, ends.to) : oldest?.url.replaceAll(written, version));

  const others = new Set(log.releases.filter((it) => !candidates.includes(it)).map((it) => anchorAbove(log, it)));
  const going = new Set(
    candidates.flatMap((section) => {
      const body = bodyOf(log, section);
      // Other definitions may be in use, and what ends the last section is the file's footer.
      const end =
        section.end === log.blocks.length ? body.findLastIndex(({ kind }) => kind !== 'definition') + 1 : undefined;
      const kept = body.slice(0, end).filter((block) => block.kind !== 'definition' && !others.has(block));
      return [anchorAbove(log, section), section.heading, ...kept, linkOf(log, section)?.definition];
    }),
  );
  const removals = removeBlocks(
    log,
    log.blocks.flatMap((block, index) => (going.has(block) ? index : [])),
  );
  return readChangelog(
    applyEdits(log.text, [...removals, ...(link && url ? [replace(link.span, url)] : [])]),
    log.markup,
  );
}
