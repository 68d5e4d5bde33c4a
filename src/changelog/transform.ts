import { type Edit, insert, replace, slice } from '../text/edits.ts';
import { bumpRelease } from '../version/bump.ts';
import { hasDevelopmentLabel, isPrerelease } from '../version/parts.ts';
import type { Outcome } from '../version/steps.ts';
import { compareLineOf } from './compare-line.ts';
import { isLocal, NOWHERE, type Placement, placeDefinition, writeDefinition } from './definitions.ts';
import { type DateOptions, frame, writeHeading } from './headings.ts';
import {
  carryUrl,
  headUrl,
  type Link,
  linkOf,
  type Move,
  movedOnUrl,
  neighbourLinks,
  planMove,
  releaseUrl,
  templateOf,
} from './links.ts';
import { normalizeLabel } from './markdown/definitions.ts';
import type { Changelog, Section } from './outline.ts';
import { removeBlocks, scaffoldOf } from './scaffold.ts';
import { anchorOf, blanksBefore, gap, newAnchor, sectionBreak } from './spacing.ts';
import { fillTemplate, readTemplate, swapVersion } from './style/template.ts';
import { endsOf, hasVersion } from './style/urls.ts';

/** The edits that give a changelog its new version: one function for each thing that may stand on top. */

export interface TransformOptions extends DateOptions {
  /** `false` drops the pending heading; `true` also opens one where there is none. */
  unreleased?: boolean;
  /** The tag's name, with `{version}` in it, for the links. The default is learned from them. */
  tagName?: string;
}

/** A new heading, and the definition that it needs. */
interface Draft {
  heading: string;
  definition?: { label: string; line: string };
  move: Move;
}

function draft(
  log: Changelog,
  { version, development }: Outcome,
  own: Section | undefined,
  options: TransformOptions,
): Draft {
  const move = planMove(log, version, own, options.tagName);
  const ownLink = own && linkOf(log, own);
  const [model] = neighbourLinks(log);
  const address = development ? headUrl(log) : releaseUrl(log, move, ownLink);
  const older = log.releases[0]?.versions[0] ?? '';
  const url = (old: string, isOwn: boolean) => (isOwn ? address : carryUrl(old, older, move));
  const pending = own?.state === 'released' ? undefined : own;
  let { source, title } = writeHeading(log, { ...options, version, undated: development, own: pending, address, url });
  // With no date to be missing, a label such as `alpha` would read as shipped.
  if (development && !title.includes('???') && !hasDevelopmentLabel(version))
    source = frame(log, log.releases[0]?.heading, `${title} - ???`);

  const bare =
    model?.section === log.releases[0] && model?.definition
      ? swapVersion(model.definition.label, older, version)
      : undefined;
  const label = (title.includes('[') ? readTemplate(title).label : undefined) ?? bare;
  if (label === undefined || address === undefined) return { heading: source, move };
  return {
    heading: source,
    move,
    definition: { label, line: writeDefinition(log, model?.definition ? model : ownLink, label, address, version) },
  };
}

function place(
  log: Changelog,
  { definition }: Draft,
  source: Section | undefined,
  pending: Link | undefined,
): Placement {
  // The maintainer may have written it ahead of the release.
  if (!definition || log.definitions.has(normalizeLabel(definition.label))) return NOWHERE;
  return placeDefinition(log, definition.line, source, pending);
}

/** The entries go under a new heading, and the pending heading stays above it. */
function splitOff(log: Changelog, section: Section, release: Draft): Edit[] {
  const link = linkOf(log, section);
  const scaffold = scaffoldOf(log, section, link?.definition);
  const line = compareLineOf(log, section, release.move);
  const edits = [...scaffold.removals, ...(line ? [replace(line, line.released)] : [])];
  let staying = line ? gap(log, blanksBefore(log, section.first + 1)) + line.movedOn : '';
  let placement = place(log, release, section, link);

  const url = link && movedOnUrl(log, link.url, release.move);
  if (link?.definition && url && link.definition.start > scaffold.end && isLocal(log, link)) {
    // It stands at the end of the entries, so it becomes theirs and the pending heading gets a new one.
    staying += gap(log, 1) + writeDefinition(log, link, link.definition.label, url);
    edits.push(
      ...(release.definition
        ? [replace(link.definition, release.definition.line)]
        : removeBlocks(log, [log.blocks.indexOf(link.definition)])),
    );
    placement = NOWHERE;
  } else if (link && url) edits.push(replace(link.span, url));

  const heading = newAnchor(log, release.move.version) + release.heading;
  const added = scaffold.moved + staying + sectionBreak(log, heading) + heading + placement.underHeading;
  return [insert(scaffold.end, added + spaceBelow(log, placement, scaffold.end)), ...placement.edits, ...edits];
}

/** Text straight under a definition could be read as its title. */
function spaceBelow({ text, eol }: Changelog, { underHeading }: Placement, offset: number): string {
  return underHeading && /^(\r\n?|\n)\s{0,3}["'(]/.test(text.slice(offset, offset + 8)) ? eol : '';
}

/** The section's own heading becomes the release's. */
function takeOver(log: Changelog, section: Section, release: Draft): Edit[] {
  const link = linkOf(log, section);
  const line = compareLineOf(log, section, release.move);
  const edits = line ? [replace(line, line.released)] : [];
  const anchor = anchorOf(log, section);
  if (anchor)
    edits.push(replace(anchor, swapVersion(slice(log.text, anchor), section.versions[0] ?? '', release.move.version)));
  const needsBlank =
    !/^ {0,3}#/.test(release.heading) &&
    section.heading.underline === undefined &&
    blanksBefore(log, section.first) === 0;
  const heading = (needsBlank ? log.eol : '') + (anchor ? '' : newAnchor(log, release.move.version)) + release.heading;

  // A pending link goes with its heading, unless the heading never used it or it joins two branches.
  const ends = link && endsOf(link.url);
  const outlives =
    section.state === 'unreleased' &&
    (templateOf(log, section).label === undefined ||
      (ends &&
        !hasVersion(ends.from) &&
        log.releases.length > 0 &&
        movedOnUrl(log, link.url, release.move) === link.url));
  const old = outlives ? undefined : link?.definition;
  if (outlives && link?.definition) edits.push(replace(link.span, movedOnUrl(log, link.url, release.move)));
  const existing = release.definition && log.definitions.get(normalizeLabel(release.definition.label));
  if (old) {
    const isWanted = release.definition && (!existing || existing === old);
    edits.push(
      ...(isWanted && release.definition
        ? [replace(old, release.definition.line)]
        : removeBlocks(log, [log.blocks.indexOf(old)])),
    );
  }
  const placement = old ? NOWHERE : place(log, release, section, outlives ? link : undefined);
  return [
    replace(section.heading, heading + placement.underHeading + spaceBelow(log, placement, section.heading.end)),
    ...placement.edits,
    ...edits,
  ];
}

/** Puts a new, empty section above the releases, or at the end of a file that has none. */
export function insertSection(log: Changelog, heading: string, placement: Placement): Edit[] {
  const [top] = log.releases;
  const text = heading + placement.underHeading;
  if (top)
    return [
      insert((anchorOf(log, top) ?? top.heading).start, text + sectionBreak(log, slice(log.text, top.heading))),
      ...placement.edits,
    ];
  const last = log.blocks.findLast(({ kind }) => kind !== 'definition') ?? log.blocks.at(-1);
  return [
    last
      ? insert(last.end, gap(log, 1) + text)
      : insert(log.text.length, (/[^\r\n]$/.test(log.text) ? log.eol : '') + text + log.eol),
  ];
}

/** A development heading gets the new version and stays undated. */
function renumber(log: Changelog, section: Section, version: string): Edit[] {
  const swap = (text: string): string => swapVersion(text, section.versions[0] ?? '', version);
  const template = templateOf(log, section);
  const definition = linkOf(log, section)?.definition;
  const title = fillTemplate(template, { version, url: swap });
  const marked =
    template.placeholder || hasDevelopmentLabel(version) || !hasDevelopmentLabel(section.versions[0] ?? version)
      ? title
      : `${title} - ???`;
  return [
    replace(section.heading, frame(log, section.heading, marked)),
    ...(definition ? [replace(definition, swap(slice(log.text, definition)))] : []),
  ];
}

/** The section whose entries a release of this version gets: a pending one, or its own pre-release on top. */
export function sourceOf(log: Changelog, pending: Section | undefined, { version }: Outcome): Section | undefined {
  const [top] = log.releases;
  const [written = ''] = top?.versions ?? [];
  return (
    pending ??
    (isPrerelease(written) && !isPrerelease(version) && bumpRelease(written) === bumpRelease(version) ? top : undefined)
  );
}

/** The edits for `outcome`. `source` is the section that it comes from, if there is one. */
export function transform(
  log: Changelog,
  outcome: Outcome,
  source: Section | undefined,
  options: TransformOptions,
): Edit[] {
  if (outcome.development && source)
    return source.state === 'development' ? renumber(log, source, outcome.version) : [];
  const release = draft(log, outcome, source, options);
  if (!source)
    return insertSection(
      log,
      newAnchor(log, outcome.version) + release.heading,
      place(log, release, undefined, undefined),
    );
  return source.state === 'unreleased' && options.unreleased !== false
    ? splitOff(log, source, release)
    : takeOver(log, source, release);
}
