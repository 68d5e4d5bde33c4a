// The benchmark's files. Each is made from its size alone, so every run measures the same bytes.
const REPOSITORY = 'https://github.com/kit/lamp';
const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('');

const entry = (index) =>
  `- Change ${index} lets \`dim()\` fade the lamp evenly on old switches ([#${index}](${REPOSITORY}/pull/${index})).\n`;
const body = (index) =>
  `### Added\n\n${repeat(2, (it) => entry(index + it))}\n### Fixed\n\n${repeat(2, (it) => entry(index + it))}\n`;

/** Keep a Changelog with 1.N.0 on top: about 570 bytes a release, and 110 a pending entry. */
export function changelog(releases, pending = 2) {
  const version = (index) => `1.${releases - index}.0`;
  const date = (index) => new Date(Date.UTC(2024, 2, 22 - index)).toISOString().slice(0, 10);
  return [
    `# Changelog\n\nWhat has changed in the lamp.\n\n## [Unreleased]\n\n### Added\n\n${repeat(pending, entry)}\n`,
    repeat(releases, (index) => `## [${version(index)}] - ${date(index)}\n\n${body(index)}`),
    `[Unreleased]: ${REPOSITORY}/compare/v${version(0)}...HEAD\n`,
    repeat(
      releases,
      (index) => `[${version(index)}]: ${REPOSITORY}/compare/v${version(index + 1)}...v${version(index)}\n`,
    ),
  ].join('');
}

export function fennel(lines) {
  const part = (index) =>
    `(fn dim-${index} [lamp level]\n  "Dims a lamp."\n  ;; Never below nothing.\n  (tset lamp :level (math.max 0 (- level ${index}))))\n\n`;
  return `(local version :1.2.3)\n${repeat(lines / 5, part)}{: version}\n`;
}

export const manifest = (version) =>
  `${JSON.stringify({ name: 'lamp', version, dependencies: { wick: '^1.2.3' } }, null, 2)}\n`;

/** About 280 bytes a package. */
export function lock(count) {
  const one = {
    version: '1.2.3',
    integrity: `sha512-${'x'.repeat(88)}`,
    license: 'MIT',
    dependencies: { wick: '^1.0.0', cord: '^2.0.0' },
  };
  const packages = Object.fromEntries(Array.from({ length: count }, (_, index) => [`node_modules/part-${index}`, one]));
  return JSON.stringify(
    { name: 'lamp', version: '1.2.3', lockfileVersion: 3, packages: { '': { version: '1.2.3' }, ...packages } },
    null,
    2,
  );
}

export const oneLine = (bytes) => `${'lamp 12 and 3.4 '.repeat(bytes / 16)}1.2.3`;
