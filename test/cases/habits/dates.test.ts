// A date that waits to be filled in.
import { testCases } from '../../support/cases.ts';
import { commit, DATE } from '../../support/kit.ts';
import { next } from '../../support/past.ts';

const npm = (version) => ({ 'package.json': `{\n  "name": "lamp",\n  "version": "${version}"\n}\n` });
const MINOR = `bump -m ${DATE}`;

testCases([
  next('question marks in a date line', ['1.1.0', '1.2.0'], (v) => npm(v), {
    run: `printf '# 1.3.0\\nReleased on ?, March ? 2031.\\n\\n- Flash.\\n\\n# 1.2.0\\n\\nReleased on Friday, February 15 2030.\\n\\n- Glow.\\n\\n# 1.1.0\\n\\nReleased on Tuesday, January 15 2030.\\n\\n- Start.\\n' >CHANGELOG.md; ${commit('Notes')}; ${MINOR} && grep -c 'Released on' CHANGELOG.md`,
    out: '1.3.0\n3\n',
    after: { 'CHANGELOG.md': null },
  }),
]);
