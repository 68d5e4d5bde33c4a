// A run that would give the wrong version, or write none.
import { testCases } from '../../support/cases.ts';
import { commit, DATE } from '../../support/kit.ts';
import { asked, released } from '../../support/past.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const lamp = (version) => ({ 'package.json': json({ name: 'lamp', version }) });
const OLD_NEWS = '# lamp 1.1.0\n\n* A cord.\n';
const NEWS = `# lamp 1.2.0\n\n* A switch.\n\n${OLD_NEWS}`;
const R = {
  '1.1.0': ['1.1.0', OLD_NEWS],
  '1.1.1-dev': ['1.1.0.9000', `# lamp (development version)\n\n* A switch.\n\n${OLD_NEWS}`],
  '1.2.0': ['1.2.0', NEWS],
  '1.2.1-dev': ['1.2.0.9000', `# lamp (development version)\n\n* No hum.\n\n${NEWS}`],
  '1.2.1': ['1.2.1', `# lamp 1.2.1\n\n* No hum.\n\n${NEWS}`],
};
const rPackage = (version) => ({ DESCRIPTION: `Package: lamp\nVersion: ${R[version][0]}\n`, 'NEWS.md': R[version][1] });

testCases([
  asked('a placeholder beside tags that are all pre-releases', ['0.4.0-next.1', '0.4.0-next.2'], () => lamp('0.0.0'), {
    run: `${commit('fix: no hum')}; bump -P next --tag`,
    out: '0.4.0-next.3\n',
  }),
  {
    name: 'a run that can write its version nowhere does not succeed',
    run: `${released(['1.1.0', '1.1.1-dev', '1.2.0', '1.2.1-dev'], rPackage)}
    if bump -m ${DATE} >&2; then ! git diff --quiet DESCRIPTION; fi`,
    after: { DESCRIPTION: null, 'NEWS.md': null },
  },
]);
