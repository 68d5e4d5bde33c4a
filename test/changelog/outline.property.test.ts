import { remark } from 'remark';
import { expect, test } from 'vitest';
import { splitBlocks } from '../../src/changelog/markdown/blocks.ts';
import { lineAt } from '../../src/text/lines.ts';
import { changelog, tangledMarkdown } from '../support/markdown.ts';
import { holds } from '../support/property.ts';

// By last line, since remark starts a setext heading at any definitions above it.
function agreesWithRemark(text: string): void {
  const theirs = remark()
    .parse(text)
    .children.flatMap((node) => {
      const line = node.position?.end.line;
      if (node.type === 'heading') return `${line}: heading ${node.depth}`;
      return node.type === 'definition' ? `${line}: ${node.label?.replace(/\s+/g, ' ')} ${node.url}` : [];
    });
  const ours = splitBlocks(text).flatMap((block) => {
    const line = lineAt(text, block.end);
    if (block.kind === 'heading') return `${line}: heading ${block.depth}`;
    return block.kind === 'definition'
      ? `${line}: ${block.label.replace(/\s+/g, ' ')} ${text.slice(block.url.start, block.url.end)}`
      : [];
  });
  expect(ours).toEqual(theirs);

  const butItems = (joinsItems: boolean) => splitBlocks(text, { joinsItems }).filter(({ kind }) => kind !== 'item');
  expect(butItems(true)).toEqual(butItems(false));
}

test('the headings and definitions of a changelog are those of a whole-file remark parse', () => {
  holds(changelog, agreesWithRemark);
});

test('so are those of tangled Markdown', () => {
  holds(tangledMarkdown, agreesWithRemark, 3000);
});
