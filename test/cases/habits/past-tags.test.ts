// Changelogs and spellings, as the past tags had them.
import { testCases } from '../../support/cases.ts';
import { DATE } from '../../support/kit.ts';
import { next, short } from '../../support/past.ts';

const FIVE = ['1.0.0', '1.0.1', '1.1.0', '1.1.1', '1.2.0'];
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const npm = (version, more) => ({ 'package.json': json({ name: 'lamp', version, ...more }) });
const PATCH = { run: `bump patch ${DATE}`, to: '1.2.1' };
const rock = (version, tag = version) =>
  `package = "lamp"\nversion = "${version}-1"\nsource = {\n  url = "git+https://example.com/lamp",\n  tag = "v${tag}",\n}\n`;
const lua = (version) => ({ 'src/lamp.lua': `local lamp = { _VERSION = "${version}" }\nreturn lamp\n` });
const sections = (all) =>
  all.map((it) => `\n## ${it.version} - ${it.day}\n\n- ${it.day < '2031' ? 'Work' : 'A dimmer'}.\n`).join('');
const FRAGMENTS = json({ fragments: 'changelog.d' });

testCases([
  next(
    'the pending heading goes, as no tag has had one',
    FIVE,
    (version, { all }) => ({ ...npm(version), 'CHANGELOG.md': `# Changes\n${sections(all)}` }),
    {
      run: `sed -i '1a \\\\n## Unreleased\\n\\n- A dimmer.' CHANGELOG.md; git commit -qam 'A dimmer'; bump -m ${DATE}`,
    },
  ),
  next(
    'entries that stand right under the title are the pending ones',
    FIVE,
    (version, { all }) => ({ ...npm(version), 'CHANGELOG.md': `# Changes\n${sections(all)}` }),
    {
      run: `sed -i '1a \\\\n- A dimmer.' CHANGELOG.md; git commit -qam 'A dimmer'; bump -m ${DATE}`,
    },
  ),
  next(
    'the empty categories come back under the pending heading, as at each tag',
    FIVE,
    (version, { all }) => ({
      ...npm(version),
      'CHANGELOG.md': `# Changes\n\n## Unreleased\n\n### Added\n\n### Fixed\n${all.map((it) => `\n## ${it.version} - ${it.day}\n\n### Added\n\n- A light.\n`).join('')}`,
    }),
    { run: `sed -i '5a \\\\n- A light.' CHANGELOG.md; git commit -qam 'A light'; bump -m ${DATE}` },
  ),
  next(
    "RDoc's headings are headings",
    FIVE,
    (version, { all }) => ({
      ...npm(version),
      CHANGELOG: all.map((it) => `=== ${it.version} (${it.day})\n\n* Work.\n`).join('\n'),
    }),
    {
      run: `sed -i '1i === master\\n\\n* Work.\\n' CHANGELOG; git commit -qam Work; bump -m --no-unreleased ${DATE}`,
    },
  ),
  {
    name: "a category's depth is the last release's, not that of an older style",
    files: {
      '.bump.json': FRAGMENTS,
      'changelog.d/hum.md': '### Fixed\n\n- No hum.\n',
      'CHANGELOG.md':
        '# 1.2.0 (2030-05-15)\n\n## Internal\n\n- A cord.\n\n# 1.1.1 (2030-04-15)\n\n#### Fixed\n\n- A plug.\n\n#### Tests\n\n- More.\n\n# 1.1.0 (2030-03-15)\n\n#### Fixed\n\n- A switch.\n',
    },
    run: `bump -m ${DATE} && head -n 4 CHANGELOG.md | grep -x '#* Fixed'; mkdir -p changelog.d; touch changelog.d/hum.md`,
    out: '1.3.0\n## Fixed\n',
    after: { 'CHANGELOG.md': null, 'changelog.d/hum.md': null },
  },
  next(
    'a rockspec named with two numbers is copied',
    ['1.0.0', '1.0.1', '1.1.0', '1.2.0'],
    (version, { all }) => ({
      ...lua(short(version)),
      ...Object.fromEntries(
        all.map((it) => [`rockspecs/lamp-${short(it.version)}-1.rockspec`, rock(short(it.version))]),
      ),
    }),
    { ...PATCH, tag: (version) => `v${short(version)}` },
  ),
  next(
    'a version with a fourth number keeps it',
    FIVE,
    (version, { all }) => ({
      'lamp.cabal': `name:    lamp\nversion: ${version}.0\n`,
      'CHANGELOG.md': all.map((it) => `## ${it.version}.0 (${it.day})\n\n- Work.\n`).join('\n'),
    }),
    { after: { 'CHANGELOG.md': null } },
  ),
]);
