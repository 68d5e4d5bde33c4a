import { BumpError, type Notice } from '../error.ts';
import { applyEdits, type Edit } from '../text/edits.ts';
import { bumpRelease } from '../version/bump.ts';
import { gt } from '../version/compare.ts';
import { invalidVersion, isPrerelease, isVersion } from '../version/parts.ts';
import type { Mention } from '../version/scan.ts';
import { applySteps, type Level, type Outcome, type Step, setsVersion } from '../version/steps.ts';
import { type TransformOptions, transform } from './edit/transform.ts';
import { hasEntries } from './model/entries.ts';
import { checkTop, findVersion, newestRelease } from './model/history.ts';
import { type Changelog, LONG_TEXT, readChangelog, readRecent, type Section, wholeOf } from './model/outline.ts';
import { faultInUpkeep } from './model/upkeep.ts';
import { notesOf } from './notes.ts';
import { openPending, pendingSection } from './pending.ts';
import { rankOf } from './style/title.ts';

/** Decides what a bump means for a changelog. The command and the remark plugin both come through here. */

export interface ChangelogOptions extends TransformOptions {
  /** Makes a release with no entries an error. */
  requireNotes?: boolean;
  /** Whether the pre-release on top was published, so that its section stays. */
  isPublished?: boolean;
}

/** The version that the changelog is at, as written: the one in development, or else the newest release. */
export function currentVersion(log: Changelog): Mention | undefined {
  const pending = pendingSection(log);
  const { section, written } =
    pending?.state === 'development' ? { section: pending, written: pending.versions[0] } : (newestRelease(log) ?? {});
  return section && written !== undefined
    ? { version: written, start: section.heading.start, end: section.heading.end }
    : undefined;
}

/** Where the steps lead when the changelog is the only target. */
export function nextVersion(log: Changelog, steps: readonly Step[], level: Level | undefined): Outcome {
  const pending = pendingSection(log);
  const current = currentVersion(log);
  const offset = pending?.heading.start;
  const written = pending?.state === 'planned' ? pending.versions[0] : undefined;
  const planned =
    written === undefined || setsVersion(steps) || findVersion(log.releases, written) ? undefined : rankOf(written);
  const base = current && isVersion(current.version) ? current.version : undefined;
  if (base === undefined && !setsVersion(steps) && !planned) {
    if (current)
      throw new BumpError(
        'invalid-version',
        `${invalidVersion(current.version).message} Or name the release with --set VERSION.`,
        { offset: current.start },
      );
    throw new BumpError('no-version', 'has no release to count from. Name the first one with --set VERSION.', {
      offset,
    });
  }

  const outcome = applySteps(base ?? '0.0.0', steps, level);
  if (outcome.development && pending && pending.state !== 'development') {
    const message = `this section already holds what is in development, so ${outcome.version} gets no heading. Release it with --patch, --minor or --major, or name a version file too.`;
    throw new BumpError('unclear-changelog', message, { offset });
  }
  if (!planned || !gt(bumpRelease(planned), bumpRelease(outcome.version))) return outcome;
  return { ...outcome, version: bumpRelease(planned) + outcome.version.slice(bumpRelease(outcome.version).length) };
}

/** What a bump makes of a changelog. */
export interface ChangelogResult {
  text: string;
  notes: string;
  notices: Notice[];
}

/** A final release's own pre-release, if that is on top. */
export function candidateOnTop({ releases: [top] }: Changelog, version: string): Section | undefined {
  const [written = ''] = top?.versions ?? [];
  return isPrerelease(written) && !isPrerelease(version) && bumpRelease(written) === bumpRelease(version)
    ? top
    : undefined;
}

function withPendingSection(text: string): string {
  const log = readRecent(text);
  return log.pending.length > 0 ? text : applyEdits(text, openPending(log));
}

/** The edits that bring a changelog to `outcome`, with what the user should know. */
export function planChangelog(
  log: Changelog,
  outcome: Outcome,
  options: ChangelogOptions,
): { edits: Edit[]; notices: Notice[] } {
  const { version, development } = outcome;
  checkTop(log);
  const fault = faultInUpkeep(log);
  if (fault) throw fault;
  const released = findVersion(log.releases, version);
  if (released) {
    const message = `${version} is already released. Choose the next version with --patch, --minor, --major or --set.`;
    throw new BumpError('already-released', message, { offset: released.heading.start });
  }

  const source = pendingSection(log, version) ?? (options.isPublished ? undefined : candidateOnTop(log, version));
  const notices: Notice[] = [];
  if (!development && !(source && hasEntries(log, source))) {
    const message = `${version} has no entries.`;
    if (options.requireNotes)
      throw new BumpError('no-notes', `${message} Write one with \`bump add\`.`, { offset: source?.heading.start });
    notices.push({ level: 'warning', message });
  }
  if (!development && source?.state === 'planned' && source.versions[0] !== version) {
    notices.push({ level: 'note', message: `the planned ${source.versions[0]} is released as ${version}.` });
  }
  return { edits: transform(log, outcome, source, options), notices };
}

/** The new release's notes. Reading them from the result also proves that its heading is one. */
function readBack(before: Changelog, edits: readonly Edit[], version: string): string {
  // The history below the nearest releases is as it was.
  const cut = before.releases[2]?.heading.start ?? before.text.length;
  const top = applyEdits(
    before.text.slice(0, cut),
    edits.filter(({ end }) => end <= cut),
  );
  const log = readChangelog(top, { joinsItems: top.length > LONG_TEXT });
  const section = findVersion([...log.pending, ...log.releases], version);
  if (section) return notesOf(log, section, before);
  throw new BumpError(
    'unclear-changelog',
    `a heading for ${version} would not read as a release in this style. Write this one by hand.`,
  );
}

export function bumpChangelog(recent: Changelog, outcome: Outcome, options: ChangelogOptions): ChangelogResult {
  const newest = newestRelease(recent);
  // A backport has its place in old history.
  const log = newest && gt(outcome.version, newest.rank) ? recent : wholeOf(recent);
  const { edits, notices } = planChangelog(log, outcome, options);
  const edited = applyEdits(log.text, edits);
  if (outcome.development) return { text: edited, notes: '', notices };
  return {
    text: options.unreleased ? withPendingSection(edited) : edited,
    notes: readBack(log, edits, outcome.version),
    notices,
  };
}
