import type { Outcome } from '../../version/steps.ts';
import { normalizeLabel } from '../blocks.ts';
import type { Changelog, Section } from '../model/outline.ts';
import { plainLinkSyntax, readTemplate, swapVersion } from '../style/template.ts';
import { type DateOptions, writeDateline } from './dates.ts';
import { NOWHERE, type Placement, placeDefinition, writeDefinition } from './definitions.ts';
import { writeHeading } from './headings.ts';
import {
  carryUrl,
  headUrl,
  keptLinkOf,
  type Link,
  neighbourLinks,
  planMove,
  releaseUrl,
  type TagRange,
} from './links.ts';

export interface DraftOptions extends DateOptions {
  /** The tag's name, with `{version}` in it, for the links. The default is learned from them. */
  tagName?: string;
  /** The version as the headings spell it, such as 1.3 for 1.3.0. @internal */
  spelled?: string | undefined;
  /** Whether the pending heading's definition stays when that heading goes. @internal */
  keepsLink?: boolean | undefined;
}

/** The lines that a new version needs, before it is settled where they go. */
export interface ReleaseLines {
  heading: string;
  dateline: string | undefined;
  definition: { label: string; line: string } | undefined;
  move: TagRange;
  keepsLink: boolean;
}

/** `source` is the section that the version comes from, if there is one. */
export function draftRelease(
  log: Changelog,
  outcome: Outcome,
  source: Section | undefined,
  options: DraftOptions,
): ReleaseLines {
  const { development } = outcome;
  const version = options.spelled ?? outcome.version;
  const move = planMove(log, version, source, options.tagName);
  const ownLink = source && keptLinkOf(log, source);
  const address = development ? headUrl(log) : releaseUrl(log, move, ownLink);
  const older = log.releases[0]?.versions[0] ?? '';
  const { source: heading, title } = writeHeading(log, {
    ...options,
    version,
    previous: move.previous?.version,
    undated: development,
    own: source?.state === 'released' ? undefined : source,
    address,
    url: (old, isOwn) => (isOwn ? address : carryUrl(old, older, move)),
  });

  const [model] = neighbourLinks(log);
  // The nearest release may have a definition though its heading has no brackets.
  const bare =
    model?.definition && model.section === log.releases[0]
      ? swapVersion(model.definition.label, older, version)
      : undefined;
  const label = (plainLinkSyntax(title) ?? readTemplate(title, log.markup)).label ?? bare;
  const line = label && address && writeDefinition(log, model?.definition ? model : ownLink, label, address, version);
  const dateline = development ? undefined : writeDateline(log, options);
  return {
    heading,
    dateline,
    definition: label && line ? { label, line } : undefined,
    move,
    keepsLink: options.keepsLink === true,
  };
}

/** Where the draft's definition goes, unless the maintainer has written it ahead of the release. */
export function placeDraft(log: Changelog, { definition }: ReleaseLines, source?: Section, pending?: Link): Placement {
  if (!definition || log.definitions.has(normalizeLabel(definition.label))) return NOWHERE;
  return placeDefinition(log, definition.line, source, pending);
}
