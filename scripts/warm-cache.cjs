// Runs the usual jobs once and saves V8's code caches, so that these hold the functions that such jobs call.
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

globalThis.isWarmingBump = true;
const { load, saveCaches } = require('../bin/bump.cjs');

const FILES = {
  'package.json': '{ "version": "1.1.0" }\n',
  'lamp.fnl': ';; A lamp.\n(local version :1.1.0)\n(fn dim [] "Since 1.1.0")\n{: version}\n',
  'CHANGELOG.md': `# Changelog

The changes to a lamp.

## [Unreleased]

### Added

- A [dimmer].

## [1.1.0] - 2024-03-22

- A switch.

## [1.0.0] - 2024-01-15

## [0.1.1] - 2024-01-02

[Unreleased]: https://example.org/kit/lamp/compare/v1.1.0...HEAD
[1.1.0]: https://example.org/kit/lamp/compare/v1.0.0...v1.1.0
`,
};
const JOBS = ['1.2.3-dev --minor', '-m --date 2031-03-02', 'CHANGELOG.md -m', 'lamp.fnl -m'];

async function warm() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'bump-warm-'));
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(join(folder, name), text);
  process.chdir(folder);
  for (const job of JOBS) {
    if ((await load('./main.cjs').main(job.split(' '))) !== 0) throw new Error(`the build cannot run: bump ${job}`);
  }
  process.chdir(__dirname);
  fs.rmSync(folder, { recursive: true });
  saveCaches();
}

warm();
