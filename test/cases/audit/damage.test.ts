// Edits that do damage, and half edits.
import { testCases } from '../../support/cases.ts';
import { DATE } from '../../support/kit.ts';
import { next } from '../../support/past.ts';

const FIVE = ['1.0.0', '1.0.1', '1.1.0', '1.1.1', '1.2.0'];
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const npm = (version, more) => ({ 'package.json': json({ name: 'lamp', version, ...more }) });
/** Runs `bump -m`, after which the file has the text, or a warning names it. */
const movedOrTold = (path, text) =>
  `bump -m ${DATE} 2>../said && { grep -qF '${text}' ${path} || grep -q 'warning.*${path}' ../said; }`;
const pnpmLock = (held) => `lockfileVersion: '9.0'

importers:

  .:
    devDependencies:
      wick:
        specifier: ^4.0.0
        version: 4.0.0

packages:

  lamp@${held}:
    resolution: {integrity: sha512-${held.replaceAll('.', '').repeat(28)}==}

  wick@4.0.0:
    resolution: {integrity: sha512-${'W'.repeat(84)}==}

snapshots:

  lamp@${held}: {}

  wick@4.0.0:
    dependencies:
      lamp: ${held}
`;
const readme = (version, { all }) => ({
  'lamp.php': `<?php\n/*\n * Plugin Name: Lamp\n * Version: ${version}\n */\n`,
  'readme.txt': `=== Lamp ===\nStable tag: ${version}\n\n== Changelog ==\n${all.map((it) => `\n= ${it.version} =\n\n- Work of month ${it.day.slice(5, 7)}.\n`).join('')}\n== Upgrade Notice ==\n\n= ${version} =\n\nPlease update.\n`,
});
const longDay = (day) =>
  new Date(day).toLocaleDateString('en-US', { month: 'short', day: 'numeric', year: 'numeric', timeZone: 'UTC' });

testCases([
  next(
    'a lock entry for the published package, which a tool depends on, stays',
    FIVE,
    (version) => ({ ...npm(version, { devDependencies: { wick: '^4.0.0' } }), 'pnpm-lock.yaml': pnpmLock(version) }),
    { late: ['pnpm-lock.yaml'], stays: ['pnpm-lock.yaml'] },
  ),
  next(
    'a past release keeps its heading in a readme, though an upgrade notice below has the same shape',
    FIVE,
    readme,
    {
      run: `bump -m ${DATE} && sed -n '/== Changelog/,/== Upgrade/p' readme.txt | grep -qx '= 1.2.0 ='`,
      after: { 'readme.txt': null },
    },
  ),
  next(
    'a snapshot line in a README keeps its label',
    FIVE,
    (version) => ({
      'gradle.properties': `version=${version}\n`,
      'README.md': `To try what is not yet released:\n\n    implementation "kit:lamp:${version}-SNAPSHOT"\n`,
    }),
    { run: `bump -m ${DATE} && grep -q -e -SNAPSHOT README.md`, after: { 'README.md': null } },
  ),
  next('a date beside the version moves with it, though older lines have the same shape', FIVE, (version, { day }) => ({
    ...npm(version),
    'README.md': `# News\n\n* v${version} came out on ${longDay(day)}.\n* v0.5.0 came out on Jun 3, 2028.\n* v0.1.0 came out on Feb 9, 2027.\n`,
  })),
  next(
    'a number that a line held before the project reached it is chance',
    ['1.0.0', '1.0.1', '1.1.0', '1.1.1', '1.2.0', '1.2.1'],
    (version) => ({
      ...npm(version),
      'test/built.js': `Lamp.render({ engine: ">= ${version < '1.1' ? '1.0.0' : '1.2.0'}" });\n`,
    }),
  ),
  next('a link to a commit in the same sentence is no checksum', FIVE, (version) => ({
    ...npm(version),
    'README.md': `Lamp [began here](https://example.com/lamp/commit/${'ab12'.repeat(10)}), and is now at version ${version}.\n`,
  })),
  next(
    'a manifest that fell more than five releases behind gets a warning',
    ['0.8.0', '0.9.0', ...FIVE],
    (version) => ({
      'CHANGELOG.md': '# Changes\n',
      ...npm(version),
      'Lamp.podspec': `Pod::Spec.new do |s|\n  s.name = 'Lamp'\n  s.version = '${version < '1' ? version : '0.9.0'}'\nend\n`,
    }),
    { run: movedOrTold('Lamp.podspec', '1.3.0'), after: { 'Lamp.podspec': null, 'CHANGELOG.md': null } },
  ),
]);
