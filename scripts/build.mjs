// Builds the library (dist/lib) with tsc, and the command (dist/cli) as bundles with their code caches.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** Each has a bundle of its own, which is read only by a run that needs it. The rest is in the main bundle. */
const SEPARATE = ['yargs', 'remark', 'yaml', 'saxes', 'toml-eslint-parser', 'tinyglobby', '@clack/prompts'];
const bundleOf = (name) => `${name.replace(/\W+/g, '-').replace(/^-/, '')}.cjs`;
// A default import gets the whole of `module.exports`, so a package's default export has to become that.
const entryOf = (name) => ({
  contents: `const all = require('${name}'); module.exports = '${name}' === 'yargs' ? all.default : all`,
  resolveDir: '.',
});

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  format: 'cjs',
  mainFields: ['module', 'main'],
  minify: true,
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
  // A script with a code cache cannot use import().
  supported: { 'dynamic-import': false },
};

/** @type {import('esbuild').Plugin} */
const separate = {
  name: 'separate',
  setup(context) {
    context.onResolve({ filter: /^[^.]/ }, ({ path }) =>
      SEPARATE.includes(path) ? { path: `./${bundleOf(path)}`, external: true } : undefined,
    );
  },
};

/** string-width sets up Intl.Segmenter as it loads. Only the help is measured with it, and that is ASCII. */
const asciiWidth = {
  name: 'ascii-width',
  setup(context) {
    context.onResolve({ filter: /^string-width$/ }, ({ path }) => ({ path, namespace: 'stub' }));
    context.onLoad({ filter: /./, namespace: 'stub' }, () => ({ contents: 'export default (text) => text.length' }));
  },
};

/** The licences of the bundled packages, which ask to travel with them. */
function notices(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((it) => /^licen[cs]e/i.test(it));
    const text = file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : `Copyright ${author?.name ?? author}`;
    return `${name} ${version} (${license})\n\n${text}\n`;
  });
}

rmSync('dist', { recursive: true, force: true });
const run = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
run('node_modules/typescript/bin/tsc', '--project', 'scripts/tsconfig.lib.json');

// yargs and tinyglobby ask where they are.
const importMeta = { define: { 'import.meta.url': 'importMetaUrl' }, inject: ['scripts/import-meta.mjs'] };
const results = await Promise.all([
  build({ ...common, entryPoints: ['src/cli/main.ts'], outfile: 'dist/cli/main.cjs', plugins: [separate] }),
  ...SEPARATE.map((name) =>
    build({
      ...common,
      ...importMeta,
      stdin: entryOf(name),
      outfile: `dist/cli/${bundleOf(name)}`,
      plugins: [asciiWidth],
    }),
  ),
]);
writeFileSync('dist/cli/LICENSES.txt', notices(results).join(`\n${'-'.repeat(80)}\n\n`));
execFileSync(process.execPath, ['scripts/warm-cache.cjs'], { stdio: 'pipe' });
