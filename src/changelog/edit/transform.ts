import { type Edit, insert, replace, slice } from '../../text/edits.ts';
import { hasDevelopmentLabel } from '../../version/parts.ts';
import type { Outcome } from '../../version/steps.ts';
import { normalizeLabel } from '../blocks.ts';
import { datelineOf } from '../model/dateline.ts';
import type { Changelog, Section } from '../model/outline.ts';
import { fillTemplate, swapVersion } from '../style/template.ts';
import { endsOf } from '../style/urls.ts';
import { compareLineOf } from './compare-line.ts';
import { isLocal, NOWHERE, type Placement, writeDefinition } from './definitions.ts';
import { type DraftOptions, draftRelease, placeDraft, type ReleaseLines } from './draft.ts';
import { frame } from './frame.ts';
import { keptLinkOf, type Link, linkOf, movedOnUrl, templateOf } from './links.ts';
import { dropScaffold, keepScaffold } from './scaffold.ts';
import { anchorAbove, blanksBefore, gap, newAnchor, removeBlocks, sectionBreak, spaceBelow } from './spacing.ts';

/** The edits that give a changelog its new version: one function for each thing that may stand on top. */

export interface TransformOptions extends DraftOptions {
  /** `false` drops the pending heading; `true` also opens one where there is none. */
  unreleased?: boolean;
}

/** What follows the new heading, which ends at `offset`: its definition and its date line, if they go there. */
function underHeading(log: Changelog, placement: Placement, dateline: string | undefined, offset?: number): string {
  const blanks = placement.underHeading ? 1 : blanksBefore(log, (log.releases[0]?.first ?? 0) + 1);
  const text = placement.underHeading + (dateline ? gap(log, blanks) + dateline : '');
  return text && offset !== undefined ? text + spaceBelow(log, offset) : text;
}

/** Turns the pending section's definition into the release's, or removes it if the release needs none. */
function handOver(log: Changelog, { definition: old }: Link, { definition }: ReleaseLines): Edit[] {
  if (!old) return [];
  const existing = definition && log.definitions.get(normalizeLabel(definition.label));
  return definition && (existing ?? old) === old
    ? [replace(old, definition.line)]
    : removeBlocks(log, [log.blocks.indexOf(old)]);
}

/** The entries go under a new heading, and the pending heading stays above it. */
function splitOff(log: Changelog, section: Section, release: ReleaseLines): Edit[] {
  const link = keptLinkOf(log, section);
  const scaffold = keepScaffold(log, section, link?.definition);
  const line = compareLineOf(log, section, release.move);
  const edits = [...scaffold.removals, ...(line ? [replace(line, line.released)] : [])];
  let staying = (line ? gap(log, blanksBefore(log, section.first + 1)) + line.movedOn : '') + scaffold.moved;
  let placement = placeDraft(log, release, section, link);

  const url = link && movedOnUrl(log, link.url, release.move);
  if (url && link.definition && link.definition.start > scaffold.end && isLocal(log, link)) {
    // It stands at the end of the entries, so it becomes theirs and the pending heading gets a new one.
    staying += gap(log, 1) + writeDefinition(log, link, link.definition.label, url);
    edits.push(...handOver(log, link, release));
    placement = NOWHERE;
  } else if (url) edits.push(replace(link.span, url));

  const heading = newAnchor(log, release.move.version) + release.heading;
  const added =
    staying + sectionBreak(log, heading) + heading + underHeading(log, placement, release.dateline, scaffold.end);
  return [insert(scaffold.end, added), ...placement.edits, ...edits];
}

/** A pending link goes with its heading, unless the heading never used it, it joins two branches, or it stayed last time. */
function outlivesHeading(log: Changelog, link: Link, movedOn: string, { keepsLink }: ReleaseLines): boolean {
  const ends = endsOf(link.url);
  const joinsBranches = ends !== undefined && movedOn === link.url && !/\d/.test(ends.from);
  const isUnused = templateOf(log, link.section).label === undefined;
  return (
    link.section.state === 'unreleased' && link.definition !== undefined && (isUnused || joinsBranches || keepsLink)
  );
}

/** What names the version in a section whose heading the release takes over: its compare line, anchor and date line. */
function editsAroundHeading(log: Changelog, section: Section, release: ReleaseLines): Edit[] {
  const { move } = release;
  const [line, anchor, dateline] = [
    compareLineOf(log, section, move),
    anchorAbove(log, section),
    datelineOf(log, section),
  ];
  const edits: Edit[] = [];
  if (line) edits.push(replace(line, line.released));
  if (anchor)
    edits.push(replace(anchor, swapVersion(slice(log.text, anchor), section.versions[0] ?? '', move.version)));
  if (dateline && release.dateline) edits.push(replace(dateline.block, release.dateline));
  return edits;
}

/** What becomes of that section's link, and where the release's own definition goes. */
function linkAfterTakeOver(log: Changelog, section: Section, release: ReleaseLines): Placement {
  const link = linkOf(log, section);
  if (!link) return placeDraft(log, release, section);
  const movedOn = movedOnUrl(log, link.url, release.move);
  if (!outlivesHeading(log, link, movedOn, release))
    return link.definition
      ? { underHeading: '', edits: handOver(log, link, release) }
      : placeDraft(log, release, section);
  const placement = placeDraft(log, release, section, link);
  return { ...placement, edits: [...placement.edits, replace(link.span, movedOn)] };
}

/** The section's own heading becomes the release's. */
function takeOver(log: Changelog, section: Section, release: ReleaseLines): Edit[] {
  const { move } = release;
  const [anchor, dateline] = [anchorAbove(log, section), datelineOf(log, section)];
  const edits = [
    ...(section.state === 'released' ? [] : dropScaffold(log, section)),
    ...editsAroundHeading(log, section, release),
  ];
  const placement = linkAfterTakeOver(log, section, release);
  if (section.heading.isImplied) {
    const heading = newAnchor(log, move.version) + release.heading + underHeading(log, placement, release.dateline);
    return [
      insert(section.heading.start, heading + gap(log, blanksBefore(log, (log.releases[0]?.first ?? 0) + 1))),
      ...placement.edits,
    ];
  }
  const needsBlank =
    !log.markup.interrupts(release.heading) &&
    section.heading.underline === undefined &&
    blanksBefore(log, section.first) === 0;
  const above = (needsBlank ? log.eol : '') + (anchor ? '' : newAnchor(log, move.version));
  const below = underHeading(log, placement, dateline ? undefined : release.dateline, section.heading.end);
  return [replace(section.heading, above + release.heading + below), ...placement.edits, ...edits];
}

/** Puts a new, empty section above the releases, or at the end of a file that has none. */
export function insertSection(log: Changelog, heading: string, placement: Placement, dateline?: string): Edit[] {
  const [top] = log.releases;
  const text = heading + underHeading(log, placement, dateline);
  if (top) {
    const { start } = anchorAbove(log, top) ?? top.heading;
    return [insert(start, text + sectionBreak(log, log.text.slice(start, top.heading.end))), ...placement.edits];
  }
  const last = log.blocks.findLast(({ kind }) => kind !== 'definition') ?? log.blocks.at(-1);
  if (last) return [insert(last.end, gap(log, 1) + text)];
  return [insert(log.text.length, (/[^\r\n]$/.test(log.text) ? log.eol : '') + text + log.eol)];
}

/** A development heading gets the new version and stays undated. */
function renumber(log: Changelog, section: Section, version: string): Edit[] {
  const [old = version] = section.versions;
  if (old === version) return [];
  const swap = (text: string): string => swapVersion(text, old, version);
  const template = templateOf(log, section);
  const definition = linkOf(log, section)?.definition;
  // Without `dev` or a placeholder, nothing would show that it is still in development.
  const mark = !template.placeholder && hasDevelopmentLabel(old) && !hasDevelopmentLabel(version) ? ' - ???' : '';
  const heading = replace(
    section.heading,
    frame(log, section.heading, fillTemplate(template, { version, url: swap }) + mark),
  );
  return [heading, ...(definition ? [replace(definition, swap(slice(log.text, definition)))] : [])];
}

/** The edits for `outcome`. `source` is the section that it comes from, if there is one. */
export function transform(
  log: Changelog,
  outcome: Outcome,
  source: Section | undefined,
  options: TransformOptions,
): Edit[] {
  const { version, development } = outcome;
  if (development && source) return source.state === 'development' ? renumber(log, source, version) : [];
  const release = draftRelease(log, outcome, source, options);
  if (!source)
    return insertSection(log, newAnchor(log, version) + release.heading, placeDraft(log, release), release.dateline);
  const keepsPending = source.state === 'unreleased' && options.unreleased !== false && !source.heading.isImplied;
  return (keepsPending ? splitOff : takeOver)(log, source, release);
}
