// Notes that were committed first, in a project whose version is in no manifest.
import { testCases } from '../../support/cases.ts';
import { released } from '../../support/past.ts';

const logOf = (...versions) => versions.map((version) => `## ${version}\n\n- A change.\n`).join('\n');
const filesAt = (version, { all }) => ({
  'CHANGELOG.md': logOf(...all.map((release) => release.version)),
  'README.md': `get lamp@${version}\n`,
});
const PAST = released(['1.0.0', '1.1.0', '1.2.0'], filesAt);

/** After 1.2.0, the changelog is committed with these releases. */
const written = (name, versions, run, more) => ({
  name,
  run: `${PAST}; put CHANGELOG.md '${logOf(...versions)}'; save 2031-03-01 Notes; ${run}`,
  after: { 'CHANGELOG.md': logOf(...versions), 'README.md': `get lamp@${versions[0]}\n` },
  out: `${versions[0]}\n`,
  ...more,
});
const USUAL = ['1.3.0', '1.2.0', '1.1.0'];
const MORE_WORK = 'save 2031-03-02 Work';

testCases([
  written('follow the last tag, past an untagged pre-release', ['1.3.0', '1.3.0-rc.1', '1.2.0'], 'bump minor --tag'),
  written('follow the last tag, though that has no section', ['1.2.1', '1.1.0', '1.0.0'], 'bump patch --tag'),
  written('follow no tag past an untagged final release', ['1.3.0', '1.2.1', '1.2.0'], 'bump minor --tag', {
    out: '1.4.0\n',
    after: { 'CHANGELOG.md': null, 'README.md': null },
  }),
  written('need no answer where a step still has lines to move', USUAL, `${MORE_WORK}; bump minor --tag`),
  written('need one where --tag alone takes in later commits', USUAL, `${MORE_WORK}; bump --tag`, {
    status: 1,
    out: '',
    err: /a commit has followed/,
    after: { 'CHANGELOG.md': logOf(...USUAL), 'README.md': 'get lamp@1.2.0\n' },
  }),
]);
