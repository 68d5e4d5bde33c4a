// Runs the usual jobs once and saves V8's code caches, so that these hold the functions that such jobs call.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { devNull, tmpdir } = require('node:os');
const { join } = require('node:path');

globalThis.isWarmingBump = true;
const { load, saveCaches } = require('../bin/bump.cjs');

const FILES = {
  'package.json': '{ "version": "1.1.0" }\n',
  'NEWS.md': '## [1.1.0](https://example.org/kit/lamp/compare/v1.0.0...v1.1.0) (2024-03-22)\n\n- A switch.\n',
  'wick.fnl': ';; A wick.\n(local version :1.1.0)\n(fn dim [] "Since 1.1.0")\n{: version}\n',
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
const JOBS = ['1.2.3-dev --minor', '-m --date 2031-03-02', 'CHANGELOG.md -m', 'NEWS.md -m', 'wick.fnl -m'];

/** A build with no git leaves these chunks to be cached at their first use. */
async function warmHistory() {
  for (const name of Object.keys(process.env)) if (name.startsWith('GIT_')) delete process.env[name];
  const identity = ['-c', 'user.name=bump', '-c', 'user.email=bump@example.org'];
  const options = { env: { ...process.env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' } };
  const git = (line) => spawnSync('git', [...identity, ...line.split(' ')], options).status === 0;
  for (const version of ['2.0.0', '2.1.0']) {
    fs.writeFileSync('about.js', `const VERSION = '${version}';\n`);
    await load('./main.cjs').main(['--set', version]);
    if (!['init', 'add .', `commit -m ${version}`, `tag v${version}`].every(git)) return;
  }
  await load('./main.cjs').main(['-m']);
}

async function warm() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'bump-warm-'));
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(join(folder, name), text);
  process.chdir(folder);
  for (const job of JOBS) {
    if ((await load('./main.cjs').main(job.split(' '))) !== 0) throw new Error(`the build cannot run: bump ${job}`);
  }
  await warmHistory();
  process.chdir(__dirname);
  fs.rmSync(folder, { recursive: true });
  saveCaches();
}

warm();
