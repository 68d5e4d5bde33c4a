import { lineCounter } from '../text/lines.ts';
import { gt } from '../version/compare.ts';
import { isRelease } from '../version/parts.ts';
import { parse } from '../version/scan.ts';
import { type Link, linkOf, templateOf } from './edit/links.ts';
import { dateOf } from './model/dateline.ts';
import { newestRelease } from './model/history.ts';
import type { Changelog, Section } from './model/outline.ts';
import { isPossible } from './style/date-reader.ts';
import { rankOf, YANKED } from './style/title.ts';
import { endsOf, hasVersion, namesVersion } from './style/urls.ts';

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

/** Brackets with no definition are a style, unless the releases on both sides have theirs. */
function missingDefinitions(log: Changelog, links: ReadonlyMap<Section, Link | undefined>): Fault[] {
  const sections = [...log.pending, ...log.releases];
  const defined = log.releases.filter((section) => links.get(section)?.definition).length;
  const bracketed = (section: Section) => section.masked.includes('[') && templateOf(log, section).label !== undefined;
  if (defined === 0 || defined * 2 < log.releases.filter(bracketed).length) return [];
  // A first release has nothing to be compared with, and a yanked one may have lost its tag.
  const firstCompared = !endsOf(links.get(sections.at(-2) as Section)?.url ?? '');
  return sections
    .filter(
      (section) =>
        !links.get(section) &&
        bracketed(section) &&
        !YANKED.test(section.masked) &&
        (firstCompared || section !== sections.at(-1)),
    )
    .map((section) => ({
      rule: 'missing-definition',
      offset: section.heading.start,
      message: `[${templateOf(log, section).label}] has no definition, though the other releases have one`,
    }));
}

/** Whether a ref is the tag of a version that a heading may spell a little differently, as `1.0` for `v1.0.0`. */
function isTagOf(ref: string, written: string): boolean {
  const bare = (text: string | undefined) => text?.replace(/\+.*|[^a-z\d]/gi, '').toLowerCase();
  return namesVersion(ref, written) || bare(rankOf(/\d+\.\d.*/.exec(ref)?.[0] ?? '')) === bare(rankOf(written));
}

function wrongEnd({ section, url }: Link, newest: string | undefined, log: Changelog): string | undefined {
  const ends = endsOf(url);
  if (!ends) return undefined;
  const [from, to] = [parse(ends.from), parse(ends.to)];
  if (section.state !== 'released') {
    // A pre-release need not have moved it on, nor a backport.
    const stale =
      from &&
      newest &&
      isRelease(newest) &&
      gt(newest, from) &&
      section === log.pending[0] &&
      log.pending.length === 1 &&
      !log.releases[0]?.versions.includes(from);
    return stale ? `the pending link starts at ${ends.from}, but the newest release is ${newest}` : undefined;
  }
  const [version = ''] = section.versions;
  const isCommit = /^[\da-f]{7,40}$/.test(ends.to);
  if (!isCommit && !section.versions.some((written) => isTagOf(ends.to, written)))
    return `the link of ${version} ends at ${ends.to}`;
  return (from && to && hasVersion(ends.from) && !gt(to, from) && from !== to.replace(/\+.*/, '')) ||
    ends.from === ends.to
    ? `the link of ${version} starts at ${ends.from}, which is not before it`
    : undefined;
}

/** The faults of a changelog on its own, in the order of the file. */
export function checkChangelog(log: Changelog): Fault[] {
  const links = new Map([...log.pending, ...log.releases].map((section) => [section, linkOf(log, section)]));
  const newest = newestRelease(log)?.written;
  const wrong = [...links.values()].flatMap((link): Fault[] => {
    const message = link && wrongEnd(link, newest, log);
    return link && message ? [{ rule: 'wrong-link', offset: link.span.start, message }] : [];
  });
  return [...duplicates(log), ...impossibleDates(log), ...missingDefinitions(log, links), ...wrong].sort(
    (a, b) => a.offset - b.offset,
  );
}
