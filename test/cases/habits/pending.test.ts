// Whether the pending heading stays above a release.
import { testCases } from '../../support/cases.ts';
import { commit, DATE } from '../../support/kit.ts';
import { next } from '../../support/past.ts';

const PAST = ['1.0.0', '1.1.0', '1.2.0'];
const WEB = 'https://example.com/kit/lamp/compare';
const sections = (all) => all.map(({ version, day }) => `\n## ${version} - ${day}\n\n- A light.\n`).join('');
const project =
  (top = () => '', more) =>
  (version, { all }) => ({
    VERSION: `${version}\n`,
    'CHANGELOG.md': `# Changes\n${top(version)}${sections(all)}`,
    ...more,
  });
const PENDING = '\n## Unreleased\n';
/** Only the release under test has the heading. */
const pinned = (version) => (version === '1.3.0' ? PENDING : '');
const OPEN = `sed -i '1a \\\\n## Unreleased\\n\\n- A light.' CHANGELOG.md; ${commit('A light')}`;
const linked = (version, { all }) => ({
  VERSION: `${version}\n`,
  'CHANGELOG.md': `# Changes\n${all.map((it) => `\n## [${it.version}] - ${it.day}\n\n- A light.\n`).join('')}\n${all.map((it, at) => `[${it.version}]: ${WEB}/v${all[at + 1]?.version ?? '0.9.0'}...v${it.version}\n`).join('')}`,
});

testCases([
  next(
    'it stays where the last tags had it',
    PAST,
    project(() => PENDING),
    { run: `sed -i '3a \\\\n- A light.' CHANGELOG.md; bump -m ${DATE}` },
  ),
  next(
    'it stays where only the last tag had it',
    PAST,
    project((version) => (version >= '1.2.0' ? PENDING : '')),
    { run: `sed -i '3a \\\\n- A light.' CHANGELOG.md; bump -m ${DATE}` },
  ),
  next('one tag is no habit', ['1.2.0'], project(pinned), { run: `${OPEN}; bump -m ${DATE}` }),
  next('--unreleased keeps it', PAST, project(pinned), { run: `${OPEN}; bump -m --unreleased ${DATE}` }),
  next('so does the key', PAST, project(pinned, { '.bump.json': '{ "unreleased": true }\n' }), {
    run: `${OPEN}; bump -m ${DATE}`,
  }),
  next('a named changelog learns nothing from the tags', PAST, project(pinned), {
    run: `${OPEN}; bump VERSION CHANGELOG.md -m ${DATE}`,
  }),
  next('its link goes with it', PAST, linked, {
    run: `sed -i -e '1a \\\\n## [Unreleased]\\n\\n- A light.' -e '/^.1.2.0.:/i [Unreleased]: ${WEB}/v1.2.0...HEAD' CHANGELOG.md; ${commit('A light')}; bump -m ${DATE}`,
  }),
  next('what add has opened goes again at the release', PAST, project(), {
    run: `bump add 'A light.' && bump -m ${DATE}`,
  }),
]);
