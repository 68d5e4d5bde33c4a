import { forgeOf, webAddress } from './style/forges.ts';

/** A new changelog, linked to the git remote if it has a web address. */
export function newChangelog(remote: string | undefined, isRst: boolean): string {
  const address = remote === undefined ? undefined : webAddress(remote);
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
