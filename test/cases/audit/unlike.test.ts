// Edits and tags that the last release would not have made, and two messages.
import { testCases } from '../../support/cases.ts';
import { DATE } from '../../support/kit.ts';
import { next } from '../../support/past.ts';

const PAST = ['1.0.0', '1.0.1', '1.1.0', '1.1.1', '1.2.0'];
const npm = (version) => ({ 'package.json': `{\n  "name": "lamp",\n  "version": "${version}"\n}\n` });
const MINOR = `bump -m ${DATE}`;
const chart = (version, app) => ({
  'Chart.yaml': `apiVersion: v2\nname: lamp\nappVersion: ${app}\nversion: ${version}\n`,
});

testCases([
  next(
    'the links lack the v that every tag has',
    PAST,
    (v, { all }) => ({
      ...npm(v),
      'CHANGELOG.md': `# Changelog\n\n${all.map((it, i) => `## [${it.version}](https://example.com/o/lamp/compare/${all[i + 1]?.version ?? '0.9.0'}...${it.version}) - ${it.day}\n\n- Fix ${it.version.replaceAll('.', '')}.\n`).join('\n')}`,
    }),
    { run: `${MINOR} --tag && git tag --points-at HEAD`, out: '1.3.0\nv1.3.0\n', after: { 'CHANGELOG.md': null } },
  ),
  next('.next stays after the version', PAST, (v) => ({
    ...npm(v),
    'docs/edge.md': `The edge build prints:\n\n    => "${v}.next"\n`,
  })),
  next("a chart's calendar appVersion is no date", ['1.0.0', '1.1.0', '1.2.0'], (v) =>
    chart(v, { '1.0.0': '2030.1.2', '1.1.0': '2030.2.1' }[v] ?? '2030.3.4'),
  ),
  next("a notebook's recorded output is not brought up to date", PAST, (v) => ({
    ...npm(v),
    'examples/tour.ipynb': `{\n "cells": [\n  {\n   "outputs": [\n    {\n     "text": [\n      "${v >= '1.2.0' ? '1.1.1' : v}\\n"\n     ]\n    }\n   ],\n   "source": [\n    "print(lamp.__version__)"\n   ]\n  }\n ]\n}\n`,
  })),
  next(
    'no advice to add --tag when it was given',
    ['1.1.0', '1.2.0', '1.3.0-rc.0'],
    () => ({ 'main.c': 'int main;\n' }),
    {
      run: `bump minor --tag >../out 2>../said; ! grep 'Add --tag' ../said >&2`,
      out: '',
    },
  ),
  next(
    "git's raw output stays out of a warning",
    PAST,
    (v) => ({
      ...npm(v),
      ...(v === '1.0.1' ? { tool: 'a binary\n'.repeat(9) } : {}),
      ...(v >= '1.1.0' ? { 'other.txt': 'some notes\n'.repeat(8) } : {}),
    }),
    {
      run: `id=$(git rev-parse v1.0.1:tool); rm -f .git/objects/\${id:0:2}/\${id:2}; ${MINOR} 2>../said && ! grep -F ':100644' ../said >&2`,
    },
  ),
]);

testCases([
  next(
    'a suffix that the last release carried over stays, on a line that is newer than the release before',
    ['1.1.0', '1.1.0-dev', '1.2.0'],
    (version) => ({
      VERSION: `${version}\n`,
      ...(version !== '1.1.0' && { 'about.sh': `echo "${version.replace('-dev', '')}.next"\n` }),
    }),
  ),
]);
