// Builds the library (dist/lib) with tsc, and the command (dist/cli) as chunks with their code caches.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { rolldown } from 'rolldown';

/** Code that is nearly always needed together, as each chunk has its price. The rest is split at its lazy imports. */
const GROUPS = {
  main: /src\/(cli\/main|text\/edits)/,
  dates: /src\/changelog\/style\/date-(format|reader)/,
  files: /src\/(cli\/commands\/bump|syntax\/values)/,
  changelog: /src\/changelog\/(bump|notes)/,
  npm: /src\/ecosystems\/npm\/index/,
};

/** The licences of the bundled packages, which ask to travel with them. */
function notices(chunks) {
  const folders = new Set(
    chunks
      .flatMap(({ moduleIds }) => moduleIds)
      .flatMap((id) => /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []),
  );
  return [...folders].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((it) => /^licen[cs]e/i.test(it));
    const text = file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : `Copyright ${author?.name ?? author}`;
    return `${name} ${version} (${license})\n\n${text}\n`;
  });
}

/** V8 keeps an ASCII source in half the memory, and reads it with no decoding. */
const ascii = (code) =>
  code.replace(/[\x80-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'scripts/tsconfig.lib.json'], {
  stdio: ['ignore', 2, 2],
});

const bundle = await rolldown({
  input: { main: 'src/cli/main.ts' },
  platform: 'node',
  resolve: { mainFields: ['module', 'main'] },
  preserveEntrySignatures: 'allow-extension',
  // Only yargs' "extends" key uses it, and bump gives yargs no configuration.
  checks: { emptyImportMeta: false, ineffectiveDynamicImport: false },
  experimental: { chunkOptimization: { avoidRedundantChunkLoads: false } },
});
const groups = Object.entries(GROUPS).map(([name, test]) => ({
  name,
  test: (id) => test.test(id.replaceAll('\\', '/')),
}));
const { output } = await bundle.generate({
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name].cjs',
  minify: !process.env.BUMP_PROFILE,
  comments: false,
  // A script with a code cache cannot use import().
  dynamicImportInCjs: false,
  codeSplitting: { groups },
});
mkdirSync('dist/cli');
for (const { fileName, code } of output) {
  // Wrapped here, as wrapping it at each start would copy it.
  writeFileSync(
    `dist/cli/${fileName}`,
    `(function (module, exports, require, __filename, __dirname) {${ascii(code)}\n})`,
  );
}
execFileSync(process.execPath, ['scripts/warm-cache.cjs'], { stdio: 'pipe' });
// Written last, as its time is that of a finished build.
writeFileSync('dist/cli/LICENSES.txt', notices(output).join(`\n${'-'.repeat(80)}\n\n`));
