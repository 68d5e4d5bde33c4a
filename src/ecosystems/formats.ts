import type { LANGUAGES } from '../syntax/languages.ts';
import type { Ecosystem } from './ecosystem.ts';
import type { SPELLINGS } from './places.ts';

/** A kind of file, and the ecosystem that reads it. */
export interface Format {
  /** The base names that it is for. */
  files: RegExp;
  /**
   * - `manifest`: refused when named if it has no version of its own.
   * - `build`: the same, but in a project it is passed over unless it agrees with the manifests.
   * - `source`: with no declaration, the plain-text rule applies.
   * - `text`: when named, its other mentions move too, but for its dependencies'.
   * - `lock`: follows a manifest.
   */
  role: 'manifest' | 'build' | 'source' | 'text' | 'lock';
  /**
   * Whether a project takes it in unasked. If a `firm` one disagrees the run is refused, and a `soft` one is left alone
   * with a warning.
   */
  found?: 'firm' | 'soft';
  /** The other paths in a project, with slashes, at which it is found. */
  nested?: RegExp;
  /** Loads the ecosystem, so that a run pays only for those that it needs. */
  load?: () => Promise<Ecosystem>;
  /** For a lock file: loads what tells the entries that are fetched. */
  loadForeign?: () => Promise<Ecosystem>;
  /** Whether such files are so common that one marks a project only if it has a version. */
  isCommon?: boolean;
  /** Whether its version is often left behind, so that a changelog that is ahead of it leads. */
  isWeak?: boolean;
  /** Whether it lists a workspace's members, so that a run that needs those cannot do without it. */
  listsMembers?: boolean;
  /** Why no file of this kind is bumped when named. */
  refusal?: string;
}

const source = (name: keyof typeof LANGUAGES, spelling?: keyof typeof SPELLINGS) => async () =>
  (await import('./sources.ts')).source(name, spelling);
const json = async () => (await import('./json.ts')).json;
const npm = () => import('./npm/index.ts');
const python = () => import('./python/index.ts');
const tools = () => import('./tools.ts');
const yaml = () => import('./yaml.ts');

export const FENNEL: Format = {
  files: /\.(fnlm?|fenneldoc)$/,
  role: 'source',
  found: 'firm',
  nested: /^(src|fnl)\//,
  isCommon: true,
  load: async () => (await import('./fennel.ts')).fennelSource,
};

export const PLAIN_TEXT: Format = { files: /(?:)/, role: 'source' };

const manifest = (files: RegExp, load: Format['load']): Format => ({ files, role: 'manifest', found: 'firm', load });
const build = (files: RegExp, load: Format['load']): Format => ({ files, role: 'build', found: 'firm', load });
const soft = (files: RegExp, role: Format['role'], load: Format['load']): Format => ({
  files,
  role,
  found: 'soft',
  load,
});

/** The first row that matches a file's base name is its format. Of soft files that disagree, the first row's leads. */
export const FORMATS: readonly Format[] = [
  FENNEL,
  { files: /^VERSION$/, role: 'source', found: 'firm' },
  manifest(/^package\.json$/, async () => (await npm()).npm),
  manifest(/^(composer\.json|jsr\.jsonc?)$/, json),
  manifest(/^deno\.jsonc?$/, async () => (await import('./deno.ts')).deno),
  manifest(/^Cargo\.toml$/, async () => (await import('./cargo/index.ts')).cargo),
  manifest(/^pyproject\.toml$/, async () => (await python()).pyproject),
  manifest(/^setup\.cfg$/, async () => (await python()).setupCfg),
  manifest(/^(gleam|(Julia)?Project)\.toml$/, async () => (await tools()).tomlAt('version')),
  manifest(/^Chart\.yaml$/, async () => (await import('./helm.ts')).helm),
  manifest(/^pubspec\.yaml$/, async () => (await import('./dart.ts')).dart),
  manifest(/^CITATION\.cff$/, async () => (await yaml()).citation),
  manifest(/^pom\.xml$/, async () => (await import('./maven/index.ts')).maven),
  {
    ...manifest(/\.(cs|fs|vb)proj$|^Directory\.Build\.props$/, async () => (await import('./dotnet.ts')).dotnet),
    nested: /^src\/(?![^/]*(test|sample|example|bench|demo)[^/]*\/)([^/]+\/)?[^/]+$/i,
  },
  { ...soft(/\.props$/, 'text', async () => (await import('./dotnet.ts')).dotnet), nested: /^src\/[^/]+$/ },
  build(/^mix\.exs$/, source('elixir')),
  build(/\.gradle(\.kts)?$/, async () => (await import('./gradle.ts')).gradle),
  build(/^gradle\.properties$/, async () => (await import('./gradle.ts')).gradleProperties),
  { ...build(/^CMakeLists\.txt$/, source('cmake', 'numbers')), isCommon: true },
  { ...build(/^meson\.build$/, source('meson')), isCommon: true },
  build(/^build\.zig\.zon$/, source('zon')),
  build(/^project\.clj$/, source('clojure')),
  build(/^setup\.py$/, async () => (await python()).setupPy),
  { ...soft(/^lerna\.json$/, 'source', async () => (await npm()).lerna), listsMembers: true },
  { ...soft(/^pnpm-workspace\.yaml$/, 'text', async () => (await npm()).loadPnpm()), listsMembers: true },
  soft(/\.gemspec$/, 'source', async () => (await import('./ruby/index.ts')).ruby),
  soft(/^DESCRIPTION$/, 'text', source('description', 'r')),
  soft(/\.cabal$/, 'text', source('cabal', 'numbers')),
  soft(/\.nimble$/, 'text', source('nimble')),
  { ...soft(/\.app\.src$/, 'text', source('erlang')), nested: /^src\/[^/]+$/ },
  soft(/^configure\.(ac|in)$/, 'text', async () => (await import('./autoconf.ts')).autoconf),
  soft(/\.podspec$/, 'text', source('ruby')),
  soft(/^tauri\.conf\.json$/, 'source', async () => (await import('./json.ts')).jsonAt('version', 'package.version')),
  { ...soft(/\.el$/, 'source', source('elisp')), isCommon: true },
  {
    ...soft(/\.php$|^style\.css$/, 'text', async () => (await import('./wordpress.ts')).wordpress),
    isCommon: true,
    isWeak: true,
  },
  {
    ...soft(/\.psd1$/, 'text', async () => (await import('./powershell.ts')).powershell),
    nested: /^src\/[^/]+$/,
    isCommon: true,
    isWeak: true,
  },
  { ...soft(/^project\.pbxproj$/, 'text', source('xcode', 'noBuild')), nested: /^[^/]+\.xcodeproj\//, isWeak: true },
  soft(/^go\.mod$/, 'text', async () => (await import('./go.ts')).go),
  soft(/^\.?(bumpversion|cz|tbump)\.toml$/, 'text', async () => (await tools()).releaseToolToml),
  soft(/^\.bumpversion\.cfg$/, 'text', async () => (await python()).setupCfg),
  soft(/^\.?cz\.ya?ml$/, 'text', async () => (await yaml()).commitizen),
  soft(/^\.?cz\.json$/, 'text', async () => (await import('./json.ts')).jsonAt('commitizen.version')),
  soft(/^\.release-please-manifest\.json$/, 'text', async () => (await import('./json.ts')).releasePlease),
  { files: /^(package-lock|npm-shrinkwrap)\.json$/, role: 'lock', load: async () => (await npm()).npmLock },
  {
    files: /^Gemfile\.lock$|\.gemfile\.lock$/,
    role: 'lock',
    loadForeign: async () => (await import('./ruby/lock.ts')).gemfileLock,
  },
  { files: /\.lock$|[.-]lock\.(json|yaml)$|\.lockfile$|^(go\.sum|Package\.resolved)$/, role: 'lock' },
  { files: /\.jsonc?$/, role: 'source', load: json },
  { files: /\.pyi?$/, role: 'source', load: source('python', 'python') },
  { files: /\.lua$/, role: 'source', load: source('lua') },
  { files: /\.rb$/, role: 'source', load: source('ruby', 'usual') },
  { files: /\.go$/, role: 'source', load: source('go') },
  { files: /\.([cm]?[jt]s|[jt]sx)$/, role: 'source', load: source('javascript') },
  { files: /\.exs?$/, role: 'source', load: source('elixir') },
  { files: /\.nix$/, role: 'source', load: source('nix') },
  {
    files: /\.rockspec$/,
    role: 'source',
    refusal:
      "a rockspec's -1 is a revision and no label, and its name holds the version. Bump the project, or use `luarocks new_version`.",
  },
];

export function formatOf(name: string): Format {
  return FORMATS.find(({ files }) => files.test(name)) ?? PLAIN_TEXT;
}
