import { diffArrays } from 'diff';
import fc from 'fast-check';
import type { Nodes } from 'mdast';
import { remark } from 'remark';
import { expect, test } from 'vitest';
import { bumpChangelog, nextVersion } from '../../src/changelog/bump.ts';
import { checkChangelog } from '../../src/changelog/check.ts';
import { transform } from '../../src/changelog/edit/transform.ts';
import { addEntry } from '../../src/changelog/entries/merge.ts';
import { readChangelog } from '../../src/changelog/model/outline.ts';
import { notesOf, notesOfRelease, sectionNamed } from '../../src/changelog/notes.ts';
import { pendingSection } from '../../src/changelog/pending.ts';
import { changelog, entryText } from '../support/markdown.ts';
import { holds } from '../support/property.ts';

const date = '2031-03-22';
const SCAFFOLD = /^(\[unreleased\]: .*|#* ?\[?unreleased.*|-+|### \w+|Nothing yet\.|)\r?\n?$/i;

test('a release changes no byte outside its edits, and takes out only the pending heading, its link and its scaffold', () => {
  holds(fc.tuple(changelog, fc.constantFrom(undefined, false)), ([text, unreleased]) => {
    const [log, outcome] = [readChangelog(text), { version: '2.0.0', development: false }];
    const after = bumpChangelog(log, outcome, { date, unreleased }).text;

    let [from, shift] = [0, 0];
    const edits = transform(log, outcome, pendingSection(log), { date, unreleased }).toSorted(
      (a, b) => a.start - b.start || a.end - b.end,
    );
    for (const edit of [...edits, { start: text.length, end: text.length, text: '' }]) {
      expect(after.slice(from + shift, edit.start + shift)).toBe(text.slice(from, edit.start));
      shift += edit.text.length - (edit.end - edit.start);
      from = edit.end;
    }

    const removed = diffArrays(text.split(/\r?\n/), after.split(/\r?\n/)).flatMap((change) =>
      change.removed ? change.value : [],
    );
    expect(removed.filter((line) => !SCAFFOLD.test(line))).toEqual([]);
    expect(after.replaceAll(log.eol, '')).not.toMatch(/[\r\n]/);
    expect(after.endsWith('\n')).toBe(text.endsWith('\n'));
  });
});

const count = (node: Nodes, type: string): number =>
  Number(node.type === type) +
  ('children' in node ? node.children.reduce((sum, child) => sum + count(child, type), 0) : 0);
const letters = (text: string): string => text.replace(/[\s\\]/g, '');

test('text given to add is one more list item, and no heading or definition', () => {
  holds(fc.tuple(changelog, entryText), ([original, entry]) => {
    const text = addEntry(readChangelog(original), 'security', 'First.');
    const [before, after] = [text, addEntry(readChangelog(text), 'security', entry)].map((it) =>
      remark().parse(it),
    ) as [Nodes, Nodes];
    const growth = ['listItem', 'heading', 'definition', 'blockquote', 'thematicBreak'].map(
      (type) => count(after, type) - count(before, type),
    );
    expect(growth).toEqual([1, 0, 0, 0, 0]);
    expect('children' in after && after.children.length).toBe('children' in before && before.children.length);
  });
});

const action = fc.oneof(
  fc.record({ category: fc.constantFrom('added', 'fixed', 'removed', 'Performance'), entry: entryText }),
  fc.record({
    type: fc.constantFrom('patch' as const, 'minor' as const),
    isCandidate: fc.boolean(),
    unreleased: fc.constantFrom(undefined, false, true),
  }),
);

test('after any run of add and release steps, check passes and notes returns what was added', () => {
  holds(fc.tuple(changelog, fc.array(action, { maxLength: 8 })), ([original, actions]) => {
    let text = original;
    let pending: string[] = [];
    const released = new Map<string, string[]>();
    for (const step of actions) {
      const log = readChangelog(text);
      if ('entry' in step) {
        text = addEntry(log, step.category, step.entry);
        pending.push(step.entry);
      } else {
        const last = step.isCandidate ? ({ type: 'prerelease', value: 'rc' } as const) : ({ type: 'release' } as const);
        const outcome = nextVersion(log, [{ type: step.type }, last], undefined);
        const result = bumpChangelog(log, outcome, { date, unreleased: step.unreleased });
        text = result.text;
        const after = readChangelog(text);
        expect(result.notes).toBe(notesOfRelease(after, sectionNamed(after, outcome.version)));
        released.set(outcome.version, pending);
        pending = [];
      }
      expect(checkChangelog(readChangelog(text))).toEqual([]);
    }
    const log = readChangelog(text);
    for (const [name, entries] of [...released, ['unreleased', pending] as const]) {
      for (const entry of entries) expect(letters(notesOf(log, sectionNamed(log, name)))).toContain(letters(entry));
    }
    expect(log.releases.length).toBe(readChangelog(original).releases.length + released.size);
  });
});
