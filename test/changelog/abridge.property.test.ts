import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bumpChangelog, loggedVersion } from '../../src/changelog/bump.ts';
import { type Changelog, readChangelog, readRecent } from '../../src/changelog/model/outline.ts';
import { BumpError } from '../../src/error.ts';
import { longChangelog } from '../support/markdown.ts';
import { holds } from '../support/property.ts';

function release(read: () => Changelog, version: string): unknown {
  try {
    const log = read();
    return [loggedVersion(log), bumpChangelog(log, { version, development: false }, { date: '2031-03-02' })];
  } catch (error) {
    if (error instanceof BumpError) return [error.message, error.offset];
    throw error;
  }
}

test('passing over old history changes no release, no notes and no refusal', () => {
  const version = fc.constantFrom('2.0.0', '2.0.0', '4.0.0', '1.2.0', '1.2.1');
  holds(fc.tuple(longChangelog, version), ([text, next]) => {
    expect(release(() => readRecent(text), next)).toEqual(release(() => readChangelog(text), next));
  });
});

test('old history is passed over, but for a release that is higher than those above it', () => {
  const versions = Array.from({ length: 300 }, (_, index) => (index === 150 ? '1.2.500' : `1.2.${300 - index}`));
  const sections = versions.map((version) => `## [${version}]\n\n- A change.\n\n`);
  const log = readRecent([...sections, ...versions.map((version) => `[${version}]: to\n`)].join(''));
  expect(loggedVersion(log)?.version).toBe('1.2.500');
  expect(log.releases.length).toBeLessThan(35);
  expect(log.definitions.size).toBeLessThan(35);
});
