import { faultOr } from '../error.ts';
import { lineCounter } from '../text/lines.ts';
import { gt } from '../version/compare.ts';
import { isRelease } from '../version/parts.ts';
import { type Link, linkOf, linkSyntaxOf } from './edit/links.ts';
import { dateOf } from './model/dateline.ts';
import { newestRelease } from './model/history.ts';
import { type Changelog, type Section, wholeOf } from './model/outline.ts';
import { checkEditable } from './model/upkeep.ts';
import { isPossible } from './style/date-reader.ts';
import { rankOf, YANKED } from './style/title.ts';
import { type Ends, endsOf, isCommit, namesVersion, versionIn } from './style/urls.ts';

/** Something that is wrong, whatever the maintainer's taste. */
export interface Fault {
  rule:
    | 'versions-disagree'
    | 'duplicate-release'
    | 'impossible-date'
    | 'missing-definition'
    | 'wrong-link'
    | 'unreadable';
  offset: number;
  message: string;
}

function duplicates({ text, pending, releases }: Changelog): Fault[] {
  const lineOf = lineCounter(text);
  const lines = new Map<string, number>();
  return [...pending, ...releases].flatMap(({ versions: [version], heading, masked }) => {
    // "0.5.0 (beta1)" is a pre-release by another spelling.
    if (version === undefined || /\b(alpha|beta|rc)\W?\d/i.test(masked.replace(version, ''))) return [];
    const first = lines.get(version);
    if (first === undefined) lines.set(version, lineOf(heading.start));
    return first === undefined
      ? []
      : [
          {
            rule: 'duplicate-release',
            offset: heading.start,
            message: `${version} already has a section, on line ${first}`,
          },
        ];
  });
}

function impossibleDates(log: Changelog): Fault[] {
  return log.releases.flatMap((section) => {
    const { heading } = section;
    const date = dateOf(log, section);
    return date && !isPossible(date)
      ? [{ rule: 'impossible-date', offset: heading.start, message: `there is no such date as ${date.text}` }]
      : [];
  });
}

/** Brackets with no definition are a style, unless most of the others have theirs. */
function missingDefinitions(log: Changelog, links: ReadonlyMap<Section, Link | undefined>): Fault[] {
  const defined = log.releases.filter((section) => links.get(section)?.definition).length;
  const missing = [...links].flatMap(([section, link]): Fault[] => {
    // A yanked release may have lost its tag.
    const label = link || YANKED.test(section.masked) ? undefined : linkSyntaxOf(log, section).label;
    const message = `[${label}] has no definition, though the other releases have one`;
    return label === undefined ? [] : [{ rule: 'missing-definition', offset: section.heading.start, message }];
  });
  return defined >= missing.length ? missing : [];
}

/** Whether a ref is the tag of a version that a heading may spell a little differently, as `1.0` for `v1.0.0`. */
function isTagOf(ref: string, written: string): boolean {
  const bare = (text: string | undefined) => text?.replace(/\+.*|[^a-z\d]/gi, '').toLowerCase();
  return namesVersion(ref, written) || bare(rankOf(/\d+\.\d.*/.exec(ref)?.[0] ?? '')) === bare(rankOf(written));
}

/** The pending link has to start at the newest release. A pre-release need not have moved it on, nor a backport. */
function wrongPendingStart(log: Changelog, ends: Ends): string | undefined {
  const [from, newest] = [versionIn(ends.from), newestRelease(log)?.written];
  if (!from || !newest || !isRelease(newest) || !gt(newest, from) || log.releases[0]?.versions.includes(from))
    return undefined;
  return `the pending link starts at ${ends.from}, but the newest release is ${newest}`;
}

/** A release's link ends at its own tag, and starts before it without passing over the release `below`. */
function wrongEnd(section: Section, below: Section | undefined, ends: Ends): string | undefined {
  const [version = ''] = section.versions;
  if (!isCommit(ends.to) && !section.versions.some((written) => isTagOf(ends.to, written)))
    return `the link of ${version} ends at ${ends.to}`;
  const [from, to] = [versionIn(ends.from), versionIn(ends.to)];
  if (!from || !to) return undefined;
  if (gt(from, to) || ends.from === ends.to)
    return `the link of ${version} starts at ${ends.from}, which is not before it`;

  const [previous = ''] = below && !YANKED.test(below.masked) ? below.versions : [];
  // A patch to an older series is on another branch.
  const isAncestor = isRelease(previous) && (previous.endsWith('.0') || to.startsWith(previous.replace(/\d+$/, '')));
  const isSkipped = isAncestor && gt(previous, from) && gt(to, previous);
  return isSkipped
    ? `the link of ${version} starts at ${ends.from}, but the release before it is ${previous}`
    : undefined;
}

function wrongLinks(log: Changelog, links: ReadonlyMap<Section, Link | undefined>): Fault[] {
  // With several pending sections, one may well start at another.
  const sections = [...(log.pending.length === 1 ? log.pending : []), ...log.releases];
  return sections.flatMap((section, index): Fault[] => {
    const link = links.get(section);
    const ends = link && endsOf(link.url);
    if (!ends) return [];
    // A release with no link may never have had a tag.
    const below = links.get(sections[index + 1] ?? section)?.section;
    const message = section.state === 'released' ? wrongEnd(section, below, ends) : wrongPendingStart(log, ends);
    return message ? [{ rule: 'wrong-link', offset: link.span.start, message }] : [];
  });
}

/** What any release would be refused for. */
function obstacles(log: Changelog): Fault[] {
  const fault = faultOr(() => checkEditable(log));
  return fault ? [{ rule: 'unreadable', offset: fault.offset ?? 0, message: fault.message.replace(/\.$/, '') }] : [];
}

/** The faults of a changelog on its own, in the order of the file. */
export function checkChangelog(recent: Changelog): Fault[] {
  const log = wholeOf(recent);
  const links = new Map([...log.pending, ...log.releases].map((section) => [section, linkOf(log, section)]));
  const faults = [
    obstacles(log),
    duplicates(log),
    impossibleDates(log),
    missingDefinitions(log, links),
    wrongLinks(log, links),
  ];
  return faults.flat().sort((a, b) => a.offset - b.offset);
}
