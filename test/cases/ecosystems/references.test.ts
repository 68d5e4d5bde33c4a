// References between members.
import { testCases } from '../../support/cases.ts';
import { DATE } from '../../support/kit.ts';
import { next } from '../../support/past.ts';

const FIVE = ['1.0.0', '1.0.1', '1.1.0', '1.1.1', '1.2.0'];
const pom = (version, more = '') =>
  `<project>\n  <groupId>kit</groupId>\n  <artifactId>lamp-parent</artifactId>\n  <version>${version}</version>\n${more}</project>\n`;
const child = (version) =>
  `<project>\n  <parent>\n    <groupId>kit</groupId>\n    <artifactId>lamp-parent</artifactId>\n    <version>${version}</version>\n  </parent>\n  <artifactId>wick</artifactId>\n</project>\n`;
const uv = (version) => ({
  'pyproject.toml': '[tool.uv.workspace]\nmembers = ["lamp", "wick"]\n',
  'wick/pyproject.toml': `[project]\nname = "wick"\nversion = "${version}"\n`,
  'lamp/pyproject.toml': `[project]\nname = "lamp"\nversion = "0.4.0"\ndependencies = [\n    "wick>=${version},<2.0.0",\n]\n\n[tool.uv.sources]\nwick = { workspace = true }\n`,
});

testCases([
  {
    name: "a module's parent reference moves from a version that is no number",
    files: {
      'pom.xml': pom('HEAD-SNAPSHOT', '  <modules>\n    <module>wick</module>\n  </modules>\n'),
      'wick/pom.xml': child('HEAD-SNAPSHOT'),
    },
    run: 'bump --set 1.3.0',
    out: '1.3.0\n',
    after: {
      'pom.xml': pom('1.3.0', '  <modules>\n    <module>wick</module>\n  </modules>\n'),
      'wick/pom.xml': child('1.3.0'),
    },
  },
  next("the lower of a sibling's two bounds moves, as it did at each release", FIVE, uv, {
    tag: (version) => `wick-v${version}`,
    run: `bump wick -m ${DATE}`,
  }),
]);
