// Versions that are not SemVer.
import { testCases } from '../../support/cases.ts';
import { released } from '../../support/past.ts';

const any = (...paths) => Object.fromEntries(paths.map((path) => [path, null]));
const dated = (versions) =>
  `# Changelog\n${versions
    .toReversed()
    .map((version) => `\n### ${version}\n\n- Hum.\n`)
    .join('')}`;
const DAYS = ['2030.10.22', '2030.11.12', '2031.01.05', '2031.02.19'];
const calver = released(
  DAYS,
  (version) => ({
    'lamp/version.py': `__version__ = '${version}'\n`,
    'Changelog.md': dated(DAYS.slice(0, DAYS.indexOf(version) + 1)),
  }),
  { tag: (version) => version },
);

testCases([
  {
    name: 'dates with leading zeros as versions: a step does not start from an older release that happens to be SemVer',
    run: `${calver}\n bump patch --tag >../out; ! grep -q 2030 ../out && ! git tag | grep -q 2030.11.13`,
    after: any('lamp/version.py', 'Changelog.md'),
  },
]);

const DATED = { VERSION: '2031.02.19\n', '.bump.json': '{ "scheme": "YYYY.0M.0D" }' };
testCases([
  ...['2031.04.05', 'v2031.04.05', '2031.4.5'].map((version) => ({
    name: `under a scheme, --set takes ${version}`,
    files: DATED,
    run: `bump --set ${version}`,
    out: '2031.04.05\n',
    after: { VERSION: '2031.04.05\n' },
  })),
  ...['bump --set 2031.04.05', 'bump 1.2.0 --set 2031.04.05'].map((run) => ({
    name: `with no scheme, ${run} is wrong usage`,
    files: { VERSION: '1.2.0\n' },
    run,
    status: 2,
    err: /no leading zeros/,
  })),
]);
