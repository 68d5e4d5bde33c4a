import { type Span, shift, slice } from '../../text/edits.ts';
import { fill } from '../../text/template.ts';
import { gt, lt } from '../../version/compare.ts';
import { meaningOf } from '../../version/spellings.ts';
import { type Definition, normalizeLabel, titleOf } from '../blocks.ts';
import { newestRelease, releaseBefore } from '../model/history.ts';
import type { Changelog, Section } from '../model/outline.ts';
import { forgeOf } from '../style/forges.ts';
import { plainLinkSyntax, readTemplate, swapVersion, type Template } from '../style/template.ts';
import { type Ends, encodeTag, endsOf, hasVersion, isCommit, namesVersion, tagIn, versionIn } from '../style/urls.ts';

/** Works out the addresses of a new release from those that the file has. */

/** The address of a section, inline or in a definition. */
export interface Link {
  section: Section;
  url: string;
  span: Span;
  definition?: Definition;
}

/** The tags on either side of a new release, as they stand in addresses. */
export interface TagRange {
  version: string;
  tag: string;
  previous?: { version: string; tag: string };
  /** Whether the file's compare links have the newer tag first. One alone among others that do not is a mistake. */
  isTurned: boolean;
}

// How far back a linked release still shows the file's present habit.
const NEIGHBOURS = 5;
const templates = new WeakMap<Section, Template>();

export function templateOf({ text, markup }: Changelog, section: Section): Template {
  const template = templates.get(section) ?? readTemplate(slice(text, titleOf(text, section.heading)), markup);
  templates.set(section, template);
  return template;
}

export function linkSyntaxOf(log: Changelog, section: Section): Pick<Template, 'url' | 'label'> {
  return plainLinkSyntax(section.masked) ?? templateOf(log, section);
}

export function linkOf(log: Changelog, section: Section): Link | undefined {
  const [version] = section.versions;
  // A heading may have lost its brackets and kept its definition.
  const bare = version === undefined ? [section.masked, 'unreleased'] : [version, `v${version}`];
  const { url, label } = linkSyntaxOf(log, section);
  const definition = url
    ? undefined
    : [label ?? '', ...bare].map((name) => log.definitions.get(normalizeLabel(name))).find(Boolean);
  const span = url ? shift(url, titleOf(log.text, section.heading).start) : definition?.url;
  return span && { section, url: slice(log.text, span), span, definition };
}

/** The links of the nearest releases, the nearest first. */
export function* neighbourLinks(log: Changelog): Generator<Link, void> {
  for (const section of log.releases.slice(0, NEIGHBOURS)) {
    const link = linkOf(log, section);
    if (link) yield link;
  }
}

/** The link that a release takes over from its section, unless the file gave up its links releases ago. */
export function keptLinkOf(log: Changelog, section: Section): Link | undefined {
  const link = linkOf(log, section);
  const started = link?.definition && versionIn(endsOf(link.url)?.from ?? '');
  const isGivenUp =
    started !== undefined &&
    neighbourLinks(log).next().done &&
    log.releases.slice(NEIGHBOURS).some(({ versions }) => versions.includes(started));
  return isGivenUp ? undefined : link;
}

/** The ref at which the pending section's compare link starts, or nothing. */
function pendingStart(log: Changelog): string {
  const link = log.pending[0] && linkOf(log, log.pending[0]);
  return (link && endsOf(link.url)?.from) ?? '';
}

/** A version's tag in the manner of the file's links, if they show one. */
export function tagFromLinks(log: Changelog, version: string): string | undefined {
  for (const { url, section } of neighbourLinks(log)) {
    const [own = ''] = section.versions;
    const tag = tagIn(url, own);
    if (tag) return swapVersion(tag.replace(/%2B/gi, '+'), own, version);
  }
  const from = pendingStart(log);
  const named = versionIn(from);
  return named && swapVersion(from, named, version);
}

/** `replaced` is the section whose heading the release takes over. `tagName` is a template with `{version}`. */
export function planMove(
  log: Changelog,
  version: string,
  replaced: Section | undefined,
  tagName: string | undefined,
): TagRange {
  const named = (release: string): string | undefined => tagName && encodeTag(fill(tagName, { version: release }));
  const usual = (release: string): string => tagFromLinks(log, release) ?? named(release) ?? `v${release}`;
  const ranges = [...neighbourLinks(log)]
    .flatMap(({ url }) => endsOf(url) ?? [])
    .map(({ from, to }) => [from, to].map(versionIn));
  const turns = ranges.flatMap(([from, to]) => (from && to ? gt(from, to) : []));
  const move = {
    version,
    tag: named(version) ?? usual(version),
    isTurned: turns.length > 1 && turns[0] === true && turns[1] === true,
  };
  const before = releaseBefore(log, meaningOf(version), replaced);

  const from = pendingStart(log);
  const started = versionIn(from);
  // The pending link knows the last tag's spelling, and of any release that got no section.
  if (
    before &&
    started &&
    (started === before.written || (gt(started, before.rank) && lt(started, meaningOf(version))))
  ) {
    return { ...move, previous: { version: started, tag: from } };
  }
  if (!before) return move;
  const tag = tagIn(linkOf(log, before.section)?.url ?? '', before.written) ?? usual(before.written);
  return { ...move, previous: { version: before.written, tag } };
}

/** Carries the address of release `own` over to the new one, if the address shows how. */
export function carryUrl(url: string, own: string, { version, tag, previous, isTurned }: TagRange): string | undefined {
  const ends = endsOf(url);
  if (ends && isTurned && namesVersion(ends.from, own) && !namesVersion(ends.to, own) && hasVersion(ends.to))
    return ends.between(tag, previous?.tag ?? ends.to);
  if (ends) return ends.between(previous?.tag ?? ends.from, tag);
  if (!namesVersion(url, own)) return undefined;
  const ownTag = tagIn(url, own);
  if (ownTag)
    return url
      .split(ownTag)
      .map((piece) => swapVersion(piece, own, version))
      .join(tag);
  // An address of an unknown shape that also holds an older version compares the two.
  const marked = swapVersion(url, own, '\0');
  const older = versionIn(marked.replace(/^\w+:\/\/[^/]*/, ''));
  return older && previous
    ? swapVersion(swapVersion(url, own, version), older, previous.version)
    : swapVersion(url, own, version);
}

/** A first release had nothing to be compared with, so its link does not show what the second gets. */
function secondReleaseUrl(log: Changelog, { tag, previous }: TagRange, pending: Ends | undefined): string | undefined {
  const [first] = neighbourLinks(log);
  if (!first || !previous || log.releases.length !== 1 || endsOf(first.url)) return undefined;
  if (pending) return pending.between(previous.tag, tag);
  // Generated changelogs link every heading to its tree, inline.
  const isTagPage =
    tagIn(first.url, previous.version) !== undefined && (first.definition || !first.url.includes('/tree/'));
  return isTagPage ? forgeOf(first.url)?.compare(previous.tag, tag) : undefined;
}

/** The address of the new release. `own` is the link of the pending section that it comes from. */
export function releaseUrl(log: Changelog, move: TagRange, own: Link | undefined): string | undefined {
  const { tag, previous } = move;
  const pending = own && endsOf(own.url);
  const [model] = neighbourLinks(log);
  const second = secondReleaseUrl(log, move, pending);
  if (second) return second;
  for (const { url, section } of neighbourLinks(log)) {
    const carried = carryUrl(url, section.versions[0] ?? '', move);
    if (carried) return carried;
  }
  if (pending && (previous || isCommit(pending.from))) return pending.between(previous?.tag ?? pending.from, tag);
  const renamed = own && !pending ? plannedUrl(own, move) : undefined;
  return renamed ?? urlOnForge((own ?? model)?.url ?? '', move);
}

/** The address of a planned section, for the version that it is released as. */
function plannedUrl({ url, section }: Link, move: TagRange): string | undefined {
  const [planned] = section.versions;
  return planned === undefined ? undefined : carryUrl(url, planned, move);
}

/** The usual address on the forge that another address belongs to. */
function urlOnForge(example: string, { tag, previous }: TagRange): string | undefined {
  const forge = forgeOf(example);
  return (previous && forge?.compare(previous.tag, tag)) ?? forge?.tag(tag);
}

/** The pending section's address once the release is made. */
export function movedOnUrl(log: Changelog, url: string, { version, tag, previous }: TagRange): string {
  const ends = endsOf(url);
  if (ends && hasVersion(ends.to) && !hasVersion(ends.from)) return ends.between(ends.from, tag);
  // A link between two branches is right whatever the release.
  if (ends) return /\d|^HEAD$/.test(ends.from) || !previous ? ends.between(tag, ends.to) : url;
  if (previous && namesVersion(url, previous.version)) return swapVersion(url, previous.version, version);
  // A link to a branch stood in while there was no tag to compare with; after two releases it is a choice.
  return (log.releases.length < 2 ? forgeOf(url)?.compare(tag, 'HEAD') : undefined) ?? url;
}

/** The address for a new pending section: what has happened since the newest release. */
export function headUrl(log: Changelog): string | undefined {
  const [model] = neighbourLinks(log);
  const newest = newestRelease(log);
  if (!model || !newest) return undefined;
  const tag = tagIn(linkOf(log, newest.section)?.url ?? '', newest.written) ?? tagFromLinks(log, newest.written);
  if (tag === undefined) return undefined;
  const forge = forgeOf(model.url);
  const usual = model.url.includes('/_git/') ? undefined : endsOf(model.url)?.between(tag, 'HEAD');
  return usual ?? forge?.compare(tag, 'HEAD') ?? forge?.tag('HEAD');
}
