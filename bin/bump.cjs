#!/usr/bin/env node
// Loads the bundles in dist/cli with V8's code cache, which spares each run the work of compiling them.
// Even the first require() of a run has a price that shows, so there is none.
const builtin = process.getBuiltinModule;
const { readFileSync } = builtin('node:fs');
const { Script } = builtin('node:vm');

const folder = `${__dirname}/../dist/cli`;
/** @type {Map<string, { script: Script, exports: any }>} */
const loaded = new Map();

/** @param {string} file */
function cacheOf(file) {
  try {
    return readFileSync(`${file}.cache`);
  } catch {
    return undefined;
  }
}

/** Requires a built-in module, or a bundle as `./NAME.cjs`. V8 passes over a cache from another Node.js. */
function load(/** @type {string} */ name) {
  if (!name.startsWith('./')) return builtin(name);
  if (!loaded.has(name)) {
    const filename = `${folder}/${name.slice(2)}`;
    const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData: cacheOf(filename) });
    const module = { exports: {} };
    script.runInThisContext()(module, module.exports, load, filename, folder);
    loaded.set(name, { script, exports: module.exports });
  }
  return loaded.get(name)?.exports;
}

module.exports = { load, loaded };

// The build runs jobs of its own through `load`, to fill the caches.
if (!globalThis.isWarmingBump) {
  load('./main.cjs')
    .main(process.argv.slice(2), () => require('../package.json').version)
    .then((/** @type {number} */ status) => {
      process.exitCode = status;
    });
}
