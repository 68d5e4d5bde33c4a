import type { Changelog } from './model/outline.ts';
import { forgeOf } from './style/forges.ts';

/** A new changelog, linked to the repository's web address if it has one. */
export function newChangelog(address: string | undefined, isRst: boolean): string {
  if (isRst) return 'Changelog\n=========\n\nUnreleased\n----------\n';
  const lines = [
    '# Changelog',
    '',
    'What each release changes for its users, in the format of [Keep a Changelog](https://keepachangelog.com/en/1.1.0/).',
    'Versions follow [Semantic Versioning](https://semver.org/spec/v2.0.0.html).',
    '',
    '## [Unreleased]',
    ...(address && forgeOf(address) ? ['', `[Unreleased]: ${address}`] : []),
  ];
  return `${lines.join('\n')}\n`;
}

export interface PastSection {
  version: string;
  tag: string;
  day: string;
  notes: string;
}

/** A new changelog with its pending notes, and with these releases, the newest first. */
export function withPastSections(
  log: Changelog,
  pending: string,
  releases: readonly PastSection[],
  address: string | undefined,
): string {
  const {
    text,
    markup,
    pending: [section],
  } = log;
  const forge = address === undefined || log.definitions.size === 0 ? undefined : forgeOf(address);
  const sections = releases.flatMap(({ version, day, notes }) => [
    markup.heading(
      log,
      section?.heading.depth ?? 2,
      `${markup.allowsUndefinedLabels && forge ? markup.link(version) : version} - ${day}`,
    ),
    notes,
  ]);
  const tags = releases.map(({ tag }) => encodeURI(tag));
  const between = (from: string | undefined, to: string): string | undefined =>
    (from && forge?.compare(from, to)) || undefined;
  const definitions = forge
    ? [
        markup.definition('Unreleased', between(tags[0], 'HEAD') ?? address ?? ''),
        ...releases.map(({ version }, index) =>
          markup.definition(version, between(tags[index + 1], tags[index] ?? '') ?? forge.tag(tags[index] ?? '')),
        ),
      ]
    : [];
  const parts = [text.slice(0, section?.heading.end), pending, ...sections, definitions.join('\n')];
  return `${parts
    .map((part) => part.trimEnd())
    .filter(Boolean)
    .join('\n\n')}\n`;
}
