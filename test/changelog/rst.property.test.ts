import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitRst } from '../../src/changelog/rst/blocks.ts';
import { slice } from '../../src/text/edits.ts';
import { soupOf } from '../support/property.ts';

// Debian's package is for the system's own Python, which need not be the first on the PATH.
const python = ['python3', '/usr/bin/python3'].find((it) => spawnSync(it, ['-c', 'import docutils']).status === 0);
if (!python) process.stderr.write('skipped: the test that needs docutils, which is not installed\n');

/** The sections' titles with their depths, or null for a text whose levels or literal blocks docutils rejects. */
const SCRIPT = `
import json, re, sys
from docutils import core, nodes
def titles(node, depth):
    for it in node.children:
        if isinstance(it, nodes.section):
            yield f"{depth} {it[0].rawsource}"
            yield from titles(it, depth + 1)
def read(text):
    tree = core.publish_doctree(text, settings_overrides=dict(doctitle_xform=False, report_level=5, halt_level=5))
    faults = " ".join(it.astext() for it in tree.parse_messages)
    return None if re.search("level inconsistent|Inconsistent (title|literal)", faults) else list(titles(tree, 1))
json.dump([read(text) for text in json.load(sys.stdin)], sys.stdout)`;

const PIECES = [
  ...[
    '2.4.0\n=====\n',
    'Fixed\n-----\n',
    '=====\n2.3.0\n=====\n',
    '~~~~~~~\n 2.2.0\n~~~~~~~\n',
    'Long title\n====\n',
    'Abc\n==\n',
    'A\n=\n',
  ],
  ...[
    '\n',
    '\n',
    '\n',
    '\n',
    'Text.\n',
    'So::\n',
    '- Item.\n',
    '1. Item.\n',
    '  Indented.\n',
    '  2.1.0\n  =====\n',
    '-----\n',
  ],
  ...[
    '.. A comment.\n',
    '..\n',
    '.. note::\n',
    '.. _a: https://example.org\n',
    ':Field: Value\n',
    '| Line\n',
    '>>> 1\n',
    '> Quoted\n',
  ],
];

test.skipIf(!python)('the headings of reStructuredText are those that docutils finds', () => {
  const texts = fc.sample(
    soupOf(PIECES, 12),
    process.env.FUZZ ? { numRuns: 10_000 } : { seed: 20_310_302, numRuns: 1000 },
  );
  const { stdout } = spawnSync(python ?? '', ['-c', SCRIPT], { input: JSON.stringify(texts), encoding: 'utf8' });
  const theirs: (string[] | null)[] = JSON.parse(stdout);
  const rows = texts.flatMap((text, index) => {
    const ours = splitRst(text).flatMap((it) =>
      it.kind === 'heading' && it.title ? `${it.depth} ${slice(text, it.title)}` : [],
    );
    return theirs[index] ? { text, ours, theirs: theirs[index] } : [];
  });
  expect(rows.filter(({ ours }) => ours.length > 0).length).toBeGreaterThan(texts.length / 4);
  expect(
    rows
      .filter((row) => row.ours.join() !== row.theirs.join())
      .sort((a, b) => a.text.length - b.text.length)
      .slice(0, 9),
  ).toEqual([]);
});
