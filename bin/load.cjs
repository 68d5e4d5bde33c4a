// Loads the bundles in dist/cli with V8's code cache, which spares each run the work of compiling them.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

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
  if (!name.startsWith('./')) return require(name);
  if (!loaded.has(name)) {
    const filename = `${folder}/${name.slice(2)}`;
    const source = `(function (module, exports, require, __filename, __dirname) {${readFileSync(filename, 'latin1')}\n})`;
    const script = new Script(source, { filename, cachedData: cacheOf(filename) });
    const module = { exports: {} };
    script.runInThisContext()(module, module.exports, load, filename, folder);
    loaded.set(name, { script, exports: module.exports });
  }
  return loaded.get(name)?.exports;
}

module.exports = { load, loaded };
