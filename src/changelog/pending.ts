import type { Edit } from '../text/edits.ts';
import { NOWHERE, placeDefinition, writeDefinition } from './edit/definitions.ts';
import { frame } from './edit/frame.ts';
import { headUrl, neighbourLinks, templateOf } from './edit/links.ts';
import { insertSection } from './edit/transform.ts';
import { hasEntries } from './model/entries.ts';
import { checkTop, findVersion } from './model/history.ts';
import type { Changelog, Section } from './model/outline.ts';

/** The pending section that is to be released next, or as `version`. An empty "Unreleased" yields to a planned one. */
export function pendingSection(log: Changelog, version?: string): Section | undefined {
  // A planned section above another that is pending is for a later release.
  const isLater = ({ state, versions }: Section, index: number): boolean =>
    state === 'planned' && (index < log.pending.length - 1 || versions.some((it) => log.deferred?.includes(it)));
  const [top, next] = log.pending.filter((section, index) => !isLater(section, index));
  const named = version === undefined ? undefined : findVersion(log.pending, version);
  return named ?? (top?.state === 'unreleased' && next && !hasEntries(log, top) ? next : top);
}

/** The edits that open an "Unreleased" section, bracketed and linked as the releases are. */
export function openPending(log: Changelog): Edit[] {
  checkTop(log);
  const [top] = log.releases;
  const template = top && templateOf(log, top);
  const url = headUrl(log);
  const isTolerated = url !== undefined || log.markup.allowsUndefinedLabels;
  const bracketed = (!template || template.label !== undefined) && isTolerated;
  const title =
    template?.url && url
      ? log.markup.link('Unreleased', url)
      : bracketed
        ? log.markup.link('Unreleased')
        : 'Unreleased';
  const [model] = neighbourLinks(log);
  const defined = bracketed && url !== undefined && !log.definitions.has('UNRELEASED');
  const placement = defined
    ? placeDefinition(log, writeDefinition(log, model, 'Unreleased', url), undefined, undefined)
    : NOWHERE;
  return insertSection(log, frame(log, top?.heading, title), placement);
}
