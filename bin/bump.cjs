#!/usr/bin/env node
// Loads the bundles in dist/cli with V8's code cache, which spares each run the work of compiling them.
// Even the first require() of a run has a price that shows, so there is none.
const builtin = process.getBuiltinModule;

function stop(/** @type {string} */ message) {
  process.stderr.write(`error: ${message}\n`);
  process.exit(1);
}

if (!builtin) stop(`bump needs Node.js 20.19, 22.13 or later, and this is ${process.version}. Upgrade it.`);
const fs = builtin('node:fs');
const { Script } = builtin('node:vm');

const root = __dirname.slice(0, -'/bin'.length);
const folder = `${root}/dist/cli`;
/** @type {Map<string, { script: Script, module: { exports: any }, source: Buffer, isCached: boolean }>} */
const loaded = new Map();

/** Runs what may fail at no cost but speed. */
function attempt(/** @type {() => any} */ work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

// V8 checks a cache against its own version and the source's length only, and crashes on one that is wrong. So a
// cache file holds this stamp, the source, and V8's data twice over. Comparing bytes is quicker than loading a hash.
const binary = attempt(() => fs.statSync(process.execPath).size);
const stamp = Buffer.from(`${JSON.stringify([process.platform, process.arch, binary, process.versions])}\n`);

// V8 refuses a cache that was made under other flags, so such a run must not replace the usual one.
const prefix = process.env.NODE_OPTIONS || process.execArgv.length > 0 ? `${process.version}-flags` : process.version;

/** Beside the bundles or, for a read-only install, in the user's cache folder if there is one that is the user's own. */
function* cacheFolders() {
  yield `${root}/dist/cache`;
  const own = process.env.XDG_CACHE_HOME || `${process.env.HOME}/.cache`;
  const stats = attempt(() => fs.statSync(own));
  if (stats && stats.uid === process.geteuid?.() && (stats.mode & 0o022) === 0) yield `${own}/bump.ts`;
}

// Fresh memory is most of a start's cost, so what is only compared passes through this.
const scratch = Buffer.allocUnsafeSlow(32_768);

/** Whether these bytes come next in an open file. */
function comesNext(/** @type {number} */ file, /** @type {Buffer} */ bytes) {
  for (let at = 0; at < bytes.length; at += scratch.length) {
    const part = bytes.subarray(at, at + scratch.length);
    if (!part.equals(scratch.subarray(0, fs.readSync(file, scratch, 0, part.length, null)))) return false;
  }
  return true;
}

function cacheOf(/** @type {string} */ name, /** @type {Buffer} */ source) {
  for (const place of cacheFolders()) {
    const file = attempt(() => fs.openSync(`${place}/${prefix}-${name}`));
    if (file === undefined) continue;
    const cache = attempt(() => {
      if (!comesNext(file, stamp) || !comesNext(file, source)) return undefined;
      const size = (fs.fstatSync(file).size - stamp.length - source.length) / 2;
      const data = Buffer.allocUnsafeSlow(size);
      return size > 0 && fs.readSync(file, data) === size && comesNext(file, data) ? data : undefined;
    });
    fs.closeSync(file);
    if (cache) return cache;
  }
  return undefined;
}

/** Saves the caches that were missing. After a job, they hold the functions that it called. */
function saveCaches() {
  for (const [name, { script, source, isCached }] of loaded) {
    for (const place of isCached ? [] : cacheFolders()) {
      const path = `${place}/${prefix}-${name}`;
      const staging = `${path}.${process.pid}`;
      const isSaved = attempt(() => {
        if (!fs.existsSync(place)) fs.mkdirSync(place, { mode: 0o755 });
        fs.accessSync(place, fs.constants.W_OK);
        const data = script.createCachedData();
        fs.writeFileSync(staging, Buffer.concat([stamp, source, data, data]), { flag: 'wx', mode: 0o644 });
        fs.renameSync(staging, path);
        return true;
      });
      if (isSaved) break;
      attempt(() => fs.unlinkSync(staging));
    }
  }
}

/** Requires a built-in module, or a bundle as `./NAME.cjs`. */
function load(/** @type {string} */ id) {
  if (!id.startsWith('./')) return builtin(id);
  const name = id.slice(2);
  if (!loaded.has(name)) {
    const filename = `${folder}/${name}`;
    const source = fs.readFileSync(filename);
    const cachedData = cacheOf(name, source);
    const script = new Script(source.toString('latin1'), { filename, cachedData });
    const module = { exports: {} };
    loaded.set(name, { script, module, source, isCached: script.cachedDataRejected === false });
    script.runInThisContext()(module, module.exports, load, filename, folder);
  }
  return loaded.get(name)?.module.exports;
}

module.exports = { load, saveCaches };

// The build runs jobs of its own through `load`, to fill the caches.
if (!globalThis.isWarmingBump) {
  if (!fs.existsSync(`${folder}/main.cjs`)) {
    const word = /^[\w@%+=:,./\\-]+$/.test(root) ? root : `'${root.replaceAll("'", "'\\''")}'`;
    stop(`this copy of bump is not built. Run: npm run build --prefix ${word}`);
  }
  load('./main.cjs')
    .main(process.argv.slice(2), () => require('../package.json').version)
    .then((/** @type {number} */ status) => {
      saveCaches();
      // All output is written by now, and this spares taking the heap apart.
      process.exit(status);
    });
}
