// Results of earlier releases that users rely on.
import { testCases } from '../../support/cases.ts';

const IDLE = '## Unreleased\n\n## 1.2.0\n\n### Fixed\n\n- A hum.\n';
const project = (config, more) => ({
  VERSION: '1.2.0\n',
  'CHANGELOG.md': IDLE,
  '.bump.json': JSON.stringify(config),
  ...more,
});
const PATCHED = { VERSION: '1.2.1\n', 'CHANGELOG.md': null };
const LIBRARY =
  'const root = path.join(fs.realpathSync(process.argv[1]), "../.."); const lib = await import(path.join(root, JSON.parse(fs.readFileSync(root + "/package.json")).exports["."].default));';
const REMARK =
  'const { remark } = await import((await import("node:module")).createRequire(root + "/package.json").resolve("remark"));';
const script = (code) =>
  `node --input-type=module -e 'import fs from "node:fs"; import path from "node:path"; ${LIBRARY} ${code}' "$(command -v bump)"`;

testCases([
  {
    name: "a fragment whose name only starts with 'major' names no level",
    files: project({ fragments: 'news' }),
    after: PATCHED,
    out: '1.2.1\n0\n',
    run: 'mkdir news; echo A leak is gone. >news/major-leak.md; bump --auto; grep -c Breaking CHANGELOG.md; true',
  },
  {
    name: 'format 2: a plain fragment in a folder named .changeset is still released',
    files: project({ fragments: '.changeset' }),
    after: PATCHED,
    out: '1.2.1\n1\n',
    run: 'mkdir .changeset; echo A flicker. >.changeset/a-flicker-h616jt.fixed.md; bump --auto && bump notes | grep -c flicker',
  },
  {
    name: "remarkBump's notes keep the source's bullets after a plugin that changes an entry",
    out: '-\n',
    run: script(
      `${REMARK} const edit = () => (tree) => { tree.children[1].children[0].children[0].children[0].value = "No hum at all."; }; const { data } = await remark().use(edit).use(lib.remarkBump, { steps: [{ type: "patch" }] }).process("## Next\\n\\n- No hum.\\n\\n## 1.0.0\\n\\n- A lamp.\\n"); console.log(data.bump.notes[0]);`,
    ),
  },
]);

testCases(
  ['noPush', 'NO-TAG', 'No-Commit'].map((word) => ({
    name: `--${word} is no label for a file`,
    files: { VERSION: '1.2.0\n' },
    run: `bump 1.2.0 --${word} && bump minor --${word}`,
    status: 2,
    out: `1.2.1-${word}\n`,
    err: /Leave out --(push|tag|commit) /,
  })),
);
