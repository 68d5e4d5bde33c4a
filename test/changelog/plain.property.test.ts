import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bumpChangelog } from '../../src/changelog/bump.ts';
import { addEntry } from '../../src/changelog/entries/merge.ts';
import { markupOf } from '../../src/changelog/markups.ts';
import { readChangelog } from '../../src/changelog/model/outline.ts';
import { holds } from '../support/property.ts';

const underlined = (title) => `${title}\n${'~'.repeat(title.length)}`;
const STYLES = [
  ['CHANGELOG.md', (title) => `## ${title}`, '- '],
  ['CHANGELOG.rst', underlined, '- '],
  ['CHANGES.txt', underlined, '* '],
  ['CHANGES.txt', (title) => title, '- '],
  ['NEWS', (title) => title, '    '],
  ['History.rdoc', (title) => `=== ${title}`, '* '],
  ['CHANGELOG.adoc', (title) => `== ${title}`, '* '],
  ['NEWS.org', (title) => `* ${title}`, '- '],
  ['CHANGES.md', (title) => `**${title}**`, '- '],
];
const entries = fc.array(
  fc.constantFrom('A dimmer.', 'Needs wick 9.9.9', '1.0.0 had a hum, and now it has none at all.', 'Fix `a` *b* \\c'),
  { minLength: 1, maxLength: 3 },
);
const changelog = fc
  .record({
    style: fc.constantFrom(...STYLES),
    bodies: fc.array(entries, { minLength: 3, maxLength: 6 }),
    eol: fc.constantFrom('\n', '\r\n'),
    isDated: fc.boolean(),
    end: fc.constantFrom('', '\n', '\n\n'),
  })
  .map(({ style: [name, heading, marker], bodies, eol, isDated, end }) => {
    const [pending, ...older] = bodies.map((body, index) => {
      const title = index === 0 ? 'Unreleased' : `1.${bodies.length - index}.0${isDated ? ' (2030-05-15)' : ''}`;
      return `${heading(title)}\n\n${body.map((entry) => marker + entry).join('\n')}`;
    });
    const history = (older.join('\n\n') + end).replaceAll('\n', eol);
    return { name, history, text: `${pending}\n\n`.replaceAll('\n', eol) + history, count: older.length };
  });

test('in every markup, a new entry and a release change no byte of an older section', () => {
  holds(
    fc.tuple(changelog, fc.boolean(), fc.constantFrom('A shade.', 'A shade.\n\n3.0.0 (2031-01-01)')),
    ([log, unreleased, entry]) => {
      const markup = markupOf(log.name, log.text);
      const added = addEntry(readChangelog(log.text, markup), undefined, entry);
      const outcome = { version: '2.0.0', development: false };
      const { text, notes } = bumpChangelog(readChangelog(added, markup), outcome, { unreleased, date: '2031-03-02' });
      expect(text.slice(-log.history.length)).toBe(log.history);
      expect(notes).toContain('A shade.');
      expect(readChangelog(text, markup).releases).toHaveLength(log.count + 1);
    },
  );
});
