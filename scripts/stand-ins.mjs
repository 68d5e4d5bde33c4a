// Modules that cost the command milliseconds at every start for work that it never asks of them, and what the bundle
// has in their place. The library imports its dependencies as they are.
import semver from 'semver/internal/re.js';

const lazyPatterns = (list) =>
  `((all) => new Proxy([], { get: (made, at) => (made[at] ??= new RegExp(...all[at])) }))
   (${JSON.stringify(list.map(({ source, flags }) => [source, flags]))})`;

const STAND_INS = [
  {
    // The usual headings need no parser, so remark is a bundle of its own, loaded when one does.
    name: /^remark$/,
    importer: /src.changelog/,
    code: "export const remark = () => require('./remark.cjs').remark()",
  },
  {
    // It sets up Intl.Segmenter as it loads. Only the help is measured with it, and that is ASCII.
    name: /^string-width$/,
    importer: /cliui|wrap-ansi/,
    code: 'export default (text) => text.length',
  },
  {
    // yargs' own platform opens process.stdout, loads node:assert and searches the disk for a package.json.
    name: /platform-shims\/esm\.mjs$/,
    importer: /yargs/,
    code: `import * as path from 'node:path';
      import cliui from 'cliui';
      import Parser from 'yargs-parser';
      const insist = (holds) => (a, b) => { if (!holds(a, b)) throw new Error('yargs: assertion failed'); };
      const format = (text, ...values) => text.replace(/%[sd]/g, () => values.shift());
      export default {
        assert: { strictEqual: insist((a, b) => a === b), notStrictEqual: insist((a, b) => a !== b) },
        cliui, Parser, path, mainFilename: '', stringWidth: (text) => text.length, inspect: String,
        findUp() {}, getEnv() {}, getProcessArgvBin() {},
        process: { argv: () => [], cwd: () => '', execPath: () => '', nextTick: process.nextTick, stdColumns: null },
        y18n: { __: format, __n: (one, many, count, ...values) => format(count === 1 ? one : many, ...values), setLocale() {} },
      };`,
  },
  {
    // No tree is ever printed.
    name: /^remark-stringify$/,
    importer: /remark/,
    code: 'export default function () {}',
  },
  {
    // The parser only takes a file's text.
    name: /^vfile$/,
    importer: /unified/,
    code: 'export const VFile = String',
  },
  {
    // Only the places of a heading's nodes are used, and whether `&name;` is known moves none of them.
    name: /^decode-named-character-reference$/,
    importer: /micromark|mdast/,
    code: 'export const decodeNamedCharacterReference = () => false',
  },
  {
    // It assembles ninety patterns as it loads. These are the same ones, each made when it is first used.
    name: /internal\/re$/,
    importer: /semver/,
    code: `module.exports = { ...${JSON.stringify({ ...semver, re: 0, safeRe: 0, src: 0, safeSrc: 0 })},
      safeRe: ${lazyPatterns(semver.safeRe)} }`,
  },
];

export const standIns = {
  name: 'stand-ins',
  resolveId(id, from) {
    const index = STAND_INS.findIndex(({ name, importer }) => name.test(id) && importer.test(from));
    return index < 0 ? null : `\0stand-in:${index}`;
  },
  // Just parsing micromark's pattern for Unicode punctuation loads ICU's tables, and only emphasis needs it.
  transform: (code, id) =>
    id.includes('micromark-util-character')
      ? code.replace(/regexCheck\(\/\\p.*\/u\)/, (check) => `(code) => ${check}(code)`)
      : null,
  load: (id) => STAND_INS[id.split('\0stand-in:')[1]]?.code ?? null,
};
