import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bumpChangelog } from '../../src/changelog/bump.ts';
import { checkChangelog } from '../../src/changelog/check.ts';
import { readFragment } from '../../src/changelog/entries/fragments.ts';
import { addEntry } from '../../src/changelog/entries/merge.ts';
import { MARKDOWN } from '../../src/changelog/markdown/index.ts';
import { readChangelog, readRecent } from '../../src/changelog/model/outline.ts';
import { notesOfRelease } from '../../src/changelog/notes.ts';
import { RST } from '../../src/changelog/rst/index.ts';
import { formatDate } from '../../src/changelog/style/date-format.ts';
import { learnDateFormat } from '../../src/changelog/style/date-learner.ts';
import { findDate } from '../../src/changelog/style/date-reader.ts';
import { BumpError, gparse } from '../../src/index.ts';
import { fennel } from '../../src/syntax/fennel/index.ts';
import { LANGUAGES } from '../../src/syntax/languages.ts';
import { readSource } from '../../src/syntax/source.ts';
import { holds, soupOf } from '../support/property.ts';

const HANG_MS = 2000;
const FLOOD = 200_000;

/** Noise from these pieces, now and then with a flood of a few of them, which shows any quadratic step. */
function noise(pieces: string[]): fc.Arbitrary<string> {
  const flood = fc.tuple(soupOf(pieces, 12), soupOf(pieces, 3), soupOf(pieces, 12), fc.constantFrom(900, FLOOD));
  return fc.oneof(
    { arbitrary: soupOf(pieces, 60), weight: 40 },
    fc.string({ unit: 'binary' }),
    flood.map(([before, unit, after, size]) => before + unit.repeat(size / (unit.length + 1)) + after),
  );
}

/** A parser may refuse its input, and do nothing else: no other error, and no long wait. */
function survives(input: string[] | fc.Arbitrary<string>, parse: (text: string) => unknown): void {
  holds(Array.isArray(input) ? noise(input) : input, (text) => {
    const start = performance.now();
    try {
      parse(text);
    } catch (error) {
      if (!(error instanceof BumpError) || error.code === 'internal') throw error;
    }
    expect(performance.now() - start).toBeLessThan(HANG_MS);
  });
}

const split = (text: string): string[] => text.split('¦');

test('the Fennel reader', () => {
  survives(
    split(
      '(¦)¦[¦]¦{¦}¦"¦\\¦;¦\n¦ ¦:¦#¦`¦,¦~¦@¦local ¦let ¦set ¦M¦M.version¦version¦:version¦:deps¦:1.2.0¦setmetatable ¦(local M M)¦(set M.x M)',
    ),
    fennel,
  );
});

test('the other source languages', () => {
  const languages = Object.keys(LANGUAGES) as (keyof typeof LANGUAGES)[];
  const pieces = split(
    `"¦'¦\`¦"""¦\\¦#¦//¦/*¦--¦[[¦[=¦(¦)¦{¦ ¦\n¦;¦=¦:¦version¦VERSION¦__version__¦project(¦setup(¦allprojects {¦1.2.0¦1`,
  );
  survives(pieces, (text) => languages.map((name) => readSource(text, name)));
});

test('gparse', () => {
  survives(split('1¦0¦.¦-¦+¦v¦a¦ ¦1.2.3¦9007199254740993'), (text) => [...gparse(text)]);
});

test('dates', () => {
  survives(split('2024¦03¦22¦3¦-¦/¦.¦, ¦ ¦March¦mar¦MAI¦nd¦Friday¦T10:30¦+0900¦ UTC¦年¦ of '), (text) => {
    const date = findDate(text.slice(0, 1000));
    return (
      date &&
      formatDate(
        new Date(),
        learnDateFormat(date, () => [], 0),
      )
    );
  });
});

const CHANGELOG = split(
  '\n¦\n\n¦\r\n¦ ¦\t¦\n## ¦\n### ¦\n# ¦\n---\n¦\n- ¦> ¦[¦]¦(¦)¦*¦_¦`¦```¦<¦<!--¦-->¦\\¦"¦1¦.¦: ¦x¦ - ¦???¦Unreleased¦Added¦None.¦1.1.0¦2.0.0-dev¦2.0.0-rc.1¦ (#1)¦2024-03-22¦[YANKED]' +
    '¦\n## [Unreleased]\n¦\n## [1.0.0] - 2024-01-15\n¦\n[Unreleased]: ¦\n[1.0.0]: ¦https://example.org/a/b¦/compare/v1.0.0...HEAD¦/releases/tag/v1.0.0',
);
const JOBS: Record<string, (log: ReturnType<typeof readChangelog>) => unknown> = {
  release: (log) => bumpChangelog(log, { version: '3.0.0', development: false }, {}),
  'release with no pending heading left': (log) =>
    bumpChangelog(log, { version: '3.0.0', development: false }, { unreleased: false }),
  development: (log) => bumpChangelog(log, { version: '3.0.0-dev', development: true }, {}),
  'release from candidates and commits': (log) =>
    bumpChangelog(
      log,
      { version: '2.0.0', development: false },
      { mergePrereleases: true },
      {
        commits: [{ type: 'fix', scope: 'wick', description: 'a hum (#12)', number: undefined, level: 'patch' }],
      },
    ),
  add: (log) => addEntry(log, 'fixed', 'A hum.'),
  'check and notes': (log) => [
    checkChangelog(log),
    log.releases.slice(0, 3).map((section) => notesOfRelease(log, section)),
  ],
};

test.each(Object.entries(JOBS))('the changelog outline: %s', (_, job) => {
  survives(CHANGELOG, (text) => job(readChangelog(text)));
});

test('the changelog outline: old history', () => {
  const top = Array.from({ length: 26 }, (_, index) => `## 1.${30 - index}.0\n`).join('');
  survives(CHANGELOG, (text) => readRecent(top + text, MARKDOWN));
});

// Noise seldom lands in a heading, where the slots and the cuts meet.
const TITLE = split(
  ' ¦ ¦[¦]¦(¦)¦()¦[]¦](¦**¦_¦`¦<b>¦</b>¦<¦>¦!¦\\¦"¦ - ¦, ¦ → ¦v¦Firefly¦released¦TBD¦???¦Unreleased¦[YANKED]¦{#a}¦1.1.0¦[1.1.0]¦1.0.0' +
    '¦2024-03-22¦March 22, 2024¦https://example.org/a/b¦/compare/v1.0.0...v1.1.0¦(https://example.org/a/b/releases/tag/v1.1.0)',
);

test.each(Object.entries(JOBS))('release headings: %s', (_, job) => {
  const titles = fc.array(soupOf(TITLE, 9), { minLength: 1, maxLength: 3 });
  survives(
    titles.map((all) => all.map((title) => `## ${title}\n\n- A change.\n`).join('\n')),
    (text) => job(readChangelog(text)),
  );
});

const RST_PIECES = split(
  '\n¦\n\n¦\r\n¦ ¦  ¦\t¦=¦-¦\n-----\n¦\n=====\n¦\n~~~~~\n¦\n- ¦\n1. ¦::¦:¦.. ¦.. _¦`¦`_¦__¦<¦>¦|¦*¦x¦Unreleased¦Fixed¦1.1.0¦2.0.0rc1¦2024-03-22' +
    '¦\nUnreleased\n----------\n¦\n1.0.0 (2024-01-15)\n------------------\n¦https://example.org/a/b¦/compare/v1.0.0...HEAD',
);

test.each(Object.entries(JOBS))('reStructuredText: %s', (_, job) => {
  survives(RST_PIECES, (text) => job(readChangelog(text, RST)));
});

test.each([
  ['Markdown', MARKDOWN, CHANGELOG],
  ['reStructuredText', RST, RST_PIECES],
])('fragments in %s', (_, markup, pieces) => {
  const log = readChangelog('## 1.0.0\n\n### Fixed\n\n- A hum. (#1)\n');
  survives(pieces, (text) => readFragment('12.fixed', text, markup, log));
});
