// The benchmark's projects, each made from its size alone. A history is a list of commits, the oldest first.
import { changelog, manifest } from './inputs.mjs';

const each = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const source = (index, round) => [`src/${index % 12}/part-${index}.js`, `export const level = ${round};\n`.repeat(40)];

/** 300 files, and ten releases up to 1.10.0 that moved a manifest, a constant and a README. */
export function withHistory(commits) {
  const release = (minor) => ({
    subject: `release: 1.${minor}.0`,
    tag: `v1.${minor}.0`,
    files: {
      'package.json': manifest(`1.${minor}.0`),
      'src/about.js': `export const VERSION = '1.${minor}.0';\n`,
      'README.md': `npm install lamp@1.${minor}.0\n`,
      'CHANGELOG.md': changelog(minor),
    },
  });
  const work = (round) => ({ subject: `fix: part ${round}`, files: Object.fromEntries([source(round % 296, round)]) });
  const span = commits / 10;
  return [
    { subject: 'start', files: each(296, (index) => source(index, -1)) },
    ...Array.from({ length: commits }, (_, index) =>
      index % span === span - 5 ? release(Math.ceil(index / span)) : work(index),
    ),
  ];
}

/** One release with nothing pending, and so many commits since. */
export const unreleasedHistory = (commits) => [
  { subject: '1.3.0', tag: 'v1.3.0', files: { 'CHANGELOG.md': changelog(3, 0) } },
  ...Array.from({ length: commits }, (_, index) => ({
    subject: `fix: part ${index}`,
    files: Object.fromEntries([source(index % 296, index)]),
  })),
];

/** Releases of fifty commits each, and no changelog. */
export const manyReleases = (releases) =>
  Array.from({ length: releases * 50 }, (_, index) => ({
    subject: `fix: part ${index}`,
    tag: index % 50 === 49 ? `v1.${(index + 1) / 50}.0` : undefined,
    files: Object.fromEntries([source(index % 296, index)]),
  }));

/** An npm workspace, in which each package depends on the one before. */
export const workspace = (count, version = '1.2.3') => ({
  'package.json': json({ name: 'lamp', version, private: true, workspaces: ['packages/*'] }),
  ...each(count, (index) => [
    `packages/part-${index}/package.json`,
    json({ name: `part-${index}`, version, dependencies: index > 0 ? { [`part-${index - 1}`]: `^${version}` } : {} }),
  ]),
});

/** The same, released twice in step, with a fix to each package since. */
export const workspaceHistory = (count) => [
  ...['1.2.2', '1.2.3'].map((version) => ({ subject: version, tag: `v${version}`, files: workspace(count, version) })),
  { subject: 'fix: every part', files: each(count, (index) => [`packages/part-${index}/index.js`, '\n']) },
];

export const versionFiles = (count) => each(count, (index) => [`${index}.txt`, '1.2.3\n']);

const lockOf = (count, entry, own) => `${Array.from({ length: count }, (_, index) => entry(index)).join('')}${own}`;
const HASH = '0123456789abcdef'.repeat(4);

/** About 1 MB for each 5,000 crates. */
export const cargo = (count) => ({
  'Cargo.toml': '[package]\nname = "lamp"\nversion = "1.2.3"\n',
  'Cargo.lock': lockOf(
    count,
    (index) =>
      `[[package]]\nname = "part-${index}"\nversion = "1.2.3"\nsource = "registry+https://example.org"\nchecksum = "${HASH}"\ndependencies = [\n "wick",\n]\n\n`,
    '[[package]]\nname = "lamp"\nversion = "1.2.3"\n',
  ),
});

/** About 1 MB for each 1,300 packages. */
export const uv = (count) => ({
  'pyproject.toml': '[project]\nname = "lamp"\nversion = "1.2.3"\n',
  'uv.lock': lockOf(
    count,
    (index) =>
      `[[package]]\nname = "part-${index}"\nversion = "1.2.3"\nsource = { registry = "https://example.org" }\nwheels = [\n${`    { url = "https://example.org/part.whl", hash = "sha256:${HASH}", size = 1 },\n`.repeat(5)}]\n\n`,
    '[[package]]\nname = "lamp"\nversion = "1.2.3"\nsource = { editable = "." }\n',
  ),
});

export const rstChangelog = (releases) =>
  Array.from({ length: releases }, (_, index) => {
    const title = `1.${releases - index}.0 (2024-03-22)`;
    return `${title}\n${'='.repeat(title.length)}\n\nFixed\n-----\n\n${'- The lamp fades evenly on old switches.\n'.repeat(12)}\n`;
  }).join('');

export const fragments = (count) => ({
  '.bump.json': json({ fragments: 'changelog.d' }),
  'CHANGELOG.md': changelog(3),
  ...each(count, (index) => [`changelog.d/${index}.${index % 2 ? 'fixed' : 'added'}.md`, `Change ${index}.\n`]),
});
