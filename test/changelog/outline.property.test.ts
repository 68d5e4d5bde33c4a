import fc from 'fast-check';
import { remark } from 'remark';
import { expect, test } from 'vitest';
import { splitBlocks } from '../../src/changelog/markdown/blocks.ts';
import { itemCuts } from '../../src/changelog/markdown/cuts.ts';
import { blocksOf } from '../../src/changelog/markdown/tree.ts';
import { changelog, tangledMarkdown } from '../support/markdown.ts';
import { holds } from '../support/property.ts';

const size = fc.constantFrom(1, 10, 60, 4000);

function agreesWithWholeTree([text, most]): void {
  expect(splitBlocks(text, undefined, { least: most, most })).toEqual(blocksOf(remark().parse(text), text));
}

test("the blocks of a changelog, cut and read in pieces, are those of the whole file's tree", () => {
  holds(fc.tuple(changelog, size), agreesWithWholeTree, 150);
});

test('so are those of tangled Markdown', () => {
  holds(fc.tuple(tangledMarkdown, size), agreesWithWholeTree, 2000);
});

test('a definition has its label and address as they are written', () => {
  const text = '[a\\]b]:\n  <x y> "z"\n [1.0.0]: https://example.org/a_(b)\n';
  const found = splitBlocks(text).map((it) => [it.label, text.slice(it.url.start, it.url.end)]);
  expect(found).toEqual([
    ['a\\]b', 'x y'],
    ['1.0.0', 'https://example.org/a_(b)'],
  ]);
});

test('remark is spared a list item of any length', () => {
  const item = `- A dimmer:${'\n  - and more of it'.repeat(3000)}`;
  expect(itemCuts(`${item}\n\n## 1.2.0\n`)).toMatchObject([{ start: 0, end: item.length }]);
});
