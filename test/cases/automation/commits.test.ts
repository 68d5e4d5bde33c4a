// Commits that ask for a version.
import { testCases } from '../../support/cases.ts';
import { commit } from '../../support/kit.ts';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const lamp = (version) => ({ 'package.json': json({ name: 'lamp', version }) });

testCases([
  {
    name: 'a breaking mark before the scope is not passed over',
    files: lamp('1.2.0'),
    git: true,
    run: `git tag v1.2.0; ${commit('fix: no hum')}; ${commit('feat!(cord): drop the two-pin plug')}
    bump --auto -n --json >../out 2>../said; grep -qF '"version":"2.0.0"' ../out || grep -qE '^(warning|error).*two-pin' ../said || { cat ../said >&2; false; }`,
  },
  {
    name: 'a Release-As footer is followed or named',
    files: lamp('1.2.0'),
    git: true,
    run: `git tag v1.2.0; ${commit('fix: no hum')}; ${commit('chore: start the second series\\n\\nRelease-As: 2.0.0')}
    bump --auto -n --json >../out 2>../said; grep -qF '"version":"2.0.0"' ../out || grep -qiE '^(warning|error).*(release-as|2\\.0\\.0)' ../said || { cat ../said >&2; false; }`,
  },
]);
