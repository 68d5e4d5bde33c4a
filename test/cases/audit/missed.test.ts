// Lines that a release must not leave behind.
import { testCases } from '../../support/cases.ts';
import { commit, DATE } from '../../support/kit.ts';
import { next } from '../../support/past.ts';

const PAST = ['1.0.0', '1.0.1', '1.1.0', '1.1.1', '1.2.0'];
const npm = (version) => ({ 'package.json': `{\n  "name": "lamp",\n  "version": "${version}"\n}\n` });
const parts = (version) => version.split('.');
const series = (version) => parts(version).slice(0, 2).join('.');
const MINOR = `bump -m ${DATE}`;
/** A line that either moves, or whose file is named in a warning or a note. */
const movedOrTold = (path, fresh) =>
  `${MINOR} 2>../said && { grep -qF '${fresh}' ${path} || grep -qE '^(warning|note).*${path}' ../said; }`;

testCases([
  next('a sibling cabal package pins the project exactly', PAST, (v) => ({
    'lamp.cabal': `cabal-version: 2.4\nname: lamp\nversion: ${v}\n`,
    'lamp-tests/lamp-tests.cabal': `cabal-version: 2.4\nname: lamp-tests\nversion: ${v}\n\nlibrary\n    build-depends:\n        base >=4 && <5,\n        lamp ==${v},\n        wick >=1.0\n`,
  })),
  next('C++ braces hold the numbers', PAST, (v) => ({
    'meson.build': `project('lamp', 'cpp', version : '${v}')\n`,
    'include/lamp.h': ['Major', 'Minor', 'Patch']
      .map((name, i) => `constexpr int k${name}{${parts(v)[i]}};\n`)
      .join(''),
  })),
  next(
    'minor and patch, with the major under another name',
    PAST,
    (v) => ({
      'CMakeLists.txt': `project(lamp C)\nset(LAMP_ABI_VERSION ${parts(v)[0]})\nset(LAMP_MINOR_VERSION ${parts(v)[1]})\nset(LAMP_PATCH_VERSION ${parts(v)[2]})\n`,
    }),
    { run: `${MINOR} --tag` },
  ),
  next(
    'one more link like those that move',
    PAST,
    (v) => ({
      ...npm(v),
      'rules.yaml': ['glow', 'dim', ...(v === '1.3.0' ? ['flash'] : [])]
        .map((it) => `# See https://example.com/lamp/blob/v${v}/doc/${it}.md\n${it}: true\n`)
        .join(''),
    }),
    {
      run: `printf '# See https://example.com/lamp/blob/v1.2.0/doc/flash.md\\nflash: true\\n' >>rules.yaml; ${commit('Add flash')}; ${MINOR}`,
    },
  ),
  next(
    "a gem's version constant beside a literal in the gemspec",
    PAST,
    (v) => ({
      'lamp.gemspec': `Gem::Specification.new do |s|\n  s.name = 'lamp'\n  s.version = '${v}'\nend\n`,
    }),
    {
      run: `mkdir -p lib/lamp; printf 'module Lamp\\n  VERSION = "1.2.0"\\nend\\n' >lib/lamp/version.rb; ${commit('Add a constant')}; ${MINOR}`,
      after: { 'lib/lamp/version.rb': 'module Lamp\n  VERSION = "1.3.0"\nend\n' },
    },
  ),
  next(
    'the lock file sat out the betas',
    ['1.1.0', '1.2.0', '1.2.1', '2.0.0-beta.1', '2.0.0-beta.2'],
    (v, { latest }) => ({
      ...npm(v),
      'package-lock.json': `{\n  "name": "lamp",\n  "version": "${latest}",\n  "lockfileVersion": 3,\n  "packages": {\n    "": {\n      "name": "lamp",\n      "version": "${latest}"\n    }\n  }\n}\n`,
    }),
    { run: `bump --release ${DATE}`, to: '2.0.0' },
  ),
  next(
    'a bare series and a caret range',
    ['1.0.0', '2.0.0', '2.0.1'],
    (v) => ({
      'Cargo.toml': `[package]\nname = "lamp"\nversion = "${v}"\n`,
      'README.md': `lamp = "${parts(v)[0]}" # the same as "${series(v)}" and "^${series(v)}"\n`,
    }),
    { to: '2.1.0', run: `${MINOR} && grep -qE '"(2.[01])" and "\\^\\1"' README.md`, after: { 'README.md': null } },
  ),
  ...[
    ['1.2.1', 'ahead by a patch'],
    ['1.2.2', 'ahead by two patches'],
  ].map(([ahead, how]) =>
    next(
      `a crate that shared every release is ${how}`,
      ['1.0.0', '1.1.0', '1.2.0'],
      (v) => ({
        'Cargo.toml': '[workspace]\nmembers = ["lamp", "lamp_macros"]\n',
        'lamp/Cargo.toml': `[package]\nname = "lamp"\nversion = "${v}"\n\n[dependencies]\nlamp_macros = { path = "../lamp_macros", version = "${series(v)}" }\n`,
        'lamp_macros/Cargo.toml': `[package]\nname = "lamp_macros"\nversion = "${v}"\n`,
      }),
      {
        run: `sed -i s/1.2.0/${ahead}/ lamp_macros/Cargo.toml; ${commit('Patch the macros')}; ${movedOrTold('lamp_macros/Cargo.toml', '1.3.0')}`,
        after: { 'lamp/Cargo.toml': null, 'lamp_macros/Cargo.toml': null },
      },
    ),
  ),
]);

testCases([
  next(
    'a new line with the tagged pre-release is named, where only tags hold the version',
    ['1.1.0', '1.2.0', '1.3.0-rc.1'],
    (version) => ({ Doxyfile: version.startsWith('1.3') ? `PROJECT_NUMBER = ${version}\n` : '\n' }),
    { run: 'bump --release --tag', stays: ['Doxyfile'], err: /^note: Doxyfile:1: .*1\.3\.0-rc\.1/m },
  ),
]);
