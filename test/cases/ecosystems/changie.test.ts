// Another tool's pending entries.
import { testCases } from '../../support/cases.ts';
import { DATE } from '../../support/kit.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const lamp = (version) => ({ 'package.json': json({ name: 'lamp', version }) });
const CHANGIE =
  'changesDir: .changes\nunreleasedDir: unreleased\nchangelogPath: CHANGELOG.md\nkinds:\n  - label: Fixed\n    auto: patch\n';

testCases([
  {
    name: "changie's pending entries are released or named",
    git: true,
    files: {
      ...lamp('1.2.0'),
      '.changie.yaml': CHANGIE,
      '.changes/v1.2.0.md': '## v1.2.0 - 2030-01-15\n### Fixed\n* No hum\n',
      '.changes/unreleased/Fixed-20310301-100000.yaml': 'kind: Fixed\nbody: No flicker\ntime: 2031-03-01T10:00:00Z\n',
      'CHANGELOG.md': '# Changelog\n\n## v1.2.0 - 2030-01-15\n### Fixed\n* No hum\n',
    },
    run: `git tag v1.2.0; bump -p -n ${DATE} >../out 2>../said; grep -q '^+.*No flicker' ../out || grep -qE '^(warning|error).*(\\.changes|changie)' ../said || { cat ../said >&2; false; }`,
  },
]);
