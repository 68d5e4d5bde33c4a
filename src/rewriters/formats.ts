import type { LANGUAGES } from '../syntax/languages.ts';
import type { Rewriter } from '../syntax/values.ts';
import { decompose } from '../version/parts.ts';
import { toPep440 } from '../version/pep440.ts';

/** A kind of version file. */
export interface Format {
  /** The base names that it is for. */
  files: RegExp;
  /**
   * - `manifest`: found by project discovery, and refused when named if it has no version of its own.
   * - `build`: the same, but discovery passes over it unless it agrees with the manifests.
   * - `lock`: follows its manifest.
   * - `source`: only when named; with no declaration, the plain-text rule applies.
   */
  role: 'manifest' | 'build' | 'lock' | 'source';
  /** Loads the parser, so that a run pays only for those that it needs. */
  load?: () => Promise<Rewriter>;
  /** The manifest beside a lock file, which says what its own entries are. */
  manifest?: string;
  /** Why the format cannot hold this version, if it cannot. */
  rejects?: (version: string) => string | undefined;
  /** Why no file of this kind is ever bumped. */
  refusal?: string;
}

const language = (name: keyof typeof LANGUAGES) => async () => (await import('../syntax/source.ts')).source(name);
const json = async () => (await import('../syntax/json.ts')).json;

const pep440 = (version: string): string | undefined =>
  toPep440(version) ? undefined : "Python's PEP 440 allows only the labels dev, alpha, beta and rc";
const numbersOnly = (version: string): string | undefined => {
  const { prerelease, build } = decompose(version);
  return (prerelease ?? build) ? "CMake's project() takes numbers only" : undefined;
};

export const FENNEL: Format = {
  files: /\.(fnlm?|fenneldoc)$/,
  role: 'source',
  load: async () => (await import('../syntax/fennel/index.ts')).fennel,
};

export const PLAIN_TEXT: Format = { files: /(?:)/, role: 'source' };

/** The first row that matches a file's base name is its format. */
const FORMATS: readonly Format[] = [
  FENNEL,
  { files: /^(package\.json|composer\.json|deno\.jsonc?|jsr\.jsonc?)$/, role: 'manifest', load: json },
  {
    files: /^(package-lock|npm-shrinkwrap)\.json$/,
    role: 'lock',
    load: async () => (await import('./npm.ts')).npmLock,
  },
  { files: /\.jsonc?$/, role: 'source', load: json },
  { files: /^Cargo\.toml$/, role: 'manifest', load: async () => (await import('./cargo.ts')).cargo },
  { files: /^Cargo\.lock$/, role: 'lock', manifest: 'Cargo.toml' },
  {
    files: /^pyproject\.toml$/,
    role: 'manifest',
    load: async () => (await import('./python.ts')).pyproject,
    rejects: pep440,
  },
  { files: /^uv\.lock$/, role: 'lock', manifest: 'pyproject.toml' },
  {
    files: /^setup\.cfg$/,
    role: 'manifest',
    load: async () => (await import('../syntax/ini.ts')).setupCfg,
    rejects: pep440,
  },
  {
    files: /^(gleam|(Julia)?Project)\.toml$/,
    role: 'manifest',
    load: async () => (await import('../syntax/toml.ts')).tomlAt('version'),
  },
  {
    files: /^(Chart\.yaml|pubspec\.yaml|CITATION\.cff)$/,
    role: 'manifest',
    load: async () => (await import('../syntax/yaml.ts')).yaml,
  },
  { files: /^pom\.xml$/, role: 'manifest', load: async () => (await import('../syntax/xml.ts')).pom },
  {
    files: /\.(cs|fs|vb)proj$|^Directory\.Build\.props$/,
    role: 'manifest',
    load: async () => (await import('../syntax/xml.ts')).msbuild,
  },
  { files: /^mix\.exs$/, role: 'build', load: language('elixir') },
  { files: /\.gradle(\.kts)?$/, role: 'build', load: language('gradle') },
  { files: /^gradle\.properties$/, role: 'build', load: language('properties') },
  { files: /^CMakeLists\.txt$/, role: 'build', load: language('cmake'), rejects: numbersOnly },
  { files: /^meson\.build$/, role: 'build', load: language('meson') },
  { files: /^build\.zig\.zon$/, role: 'build', load: language('zon') },
  { files: /^project\.clj$/, role: 'build', load: language('clojure') },
  { files: /^setup\.py$/, role: 'build', load: language('python'), rejects: pep440 },
  { files: /\.pyi?$/, role: 'source', load: language('python'), rejects: pep440 },
  { files: /\.lua$/, role: 'source', load: language('lua') },
  { files: /\.(rb|gemspec)$/, role: 'source', load: language('ruby') },
  { files: /\.go$/, role: 'source', load: language('go') },
  { files: /\.([cm]?[jt]s|[jt]sx)$/, role: 'source', load: language('javascript') },
  { files: /\.exs?$/, role: 'source', load: language('elixir') },
  { files: /\.nix$/, role: 'source', load: language('nix') },
  { files: /\.el$/, role: 'source', load: language('elisp') },
  {
    files: /\.rockspec$/,
    role: 'source',
    refusal: "a rockspec's -1 is a revision and no label, and its name holds the version. Use `luarocks new_version`.",
  },
];

export function formatOf(name: string): Format {
  return FORMATS.find(({ files }) => files.test(name)) ?? PLAIN_TEXT;
}
