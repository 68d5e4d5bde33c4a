import fc from 'fast-check';
import { expect, test } from 'vitest';
import { released } from '../support/project.ts';
import { holds } from '../support/property.ts';

const member = (name: string) => `{ "name": "${name}", "version": "§", "dependencies": { "wick": "§" } }\n`;
const FILES = {
  'package.json': '{ "name": "lamp", "version": "§", "workspaces": ["packages/*"] }\n',
  'packages/wick/package.json': '{ "name": "wick", "version": "§" }\n',
  'packages/oil/package.json': member('oil'),
  'packages/glass/package.json': member('glass'),
  'README.md': 'npm i lamp@§\n\nSince 2.4.0 it dims.\n',
  'docs/use.md': 'Get §.\n',
  'src/a.py': '__version__ = "§"\n',
  'src/b.py': '__version__ = "2.4.0"\n',
  'src/c.py': '__version__ = "2.4.0"\n',
  VERSION: '§\n',
};

// Folders are listed, and git names files and answers, in an order that the seed chooses.
const SHUFFLE_FOLDERS = `const fs = require('fs'), list = fs.readdirSync;
let seed = process.env.SEED;
fs.readdirSync = (...args) => list(...args).sort(() => ((seed = (seed * 48271) % 2147483647) % 3) - 1);`;
const SHUFFLE_GIT = `#!/bin/sh
case " $* " in
*" grep "*) "$REAL_GIT" "$@" | tr '\\0' '\\n' | awk 'BEGIN { srand(ENVIRON["SEED"]) } { print rand() " " $0 }' | sort | cut -d' ' -f2- | tr '\\n' '\\0' ;;
*) [ $(( (SEED + $#) % 2 )) = 0 ] && "$REAL_GIT" version >/dev/null; exec "$REAL_GIT" "$@" ;;
esac`;

test('a release does not depend on the order in which files are listed or git answers', () => {
  const it = released({ ...FILES, '.shuffle/git': SHUFFLE_GIT, '.shuffle/folders.cjs': SHUFFLE_FOLDERS });
  const command = 'bump -m -n --json --date 2031-03-02';
  const expected = it.sh(`chmod +x .shuffle/git; ${command}`);
  expect(expected.stdout).toContain('docs/use.md');
  const shuffled = (seed: number) =>
    it.sh(
      `export REAL_GIT=$(command -v git); SEED=${seed} PATH=$PWD/.shuffle:$PATH NODE_OPTIONS='-r ./.shuffle/folders.cjs' ${command}`,
    );
  holds(fc.integer({ min: 1, max: 1e6 }), (seed) => expect(shuffled(seed)).toEqual(expected), 6);
});
