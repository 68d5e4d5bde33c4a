import { basename } from 'node:path';
import { formatOf } from './formats.ts';

/** What a path from the repository's root says of a file, and of the versions in it. */

const PROSE = /\.(md|markdown|mdx|rst|adoc|org|html?)$|(?<!CMakeLists)\.txt$|(^|\/)README$/i;
const VENDORED = /(^|\/)[._]*(vendor\w*|third[-_]?party|external|deps|node_modules|yarn|Pods)_*\//i;
const SAMPLES =
  /(^|\/)[._]*(fixtures?|snapshots?|examples?|samples?|demos?|templates?|html|dist)_*\/|\.(snap|map|svg|md\.html)$/i;
const TESTS =
  /(^|\/)[._]*(\w*[_-]tests?|tests?(_\w+)?|testdata|specs?|e2e|bench\w*)_*\/|[._-](test|spec)s?\.\w+$|(^|\/)test_[^/]*$/i;
const CI =
  /^\.(github|gitlab|circleci|ci|buildkite|forgejo|gitea)\/|^\.?(travis|gitlab-ci|appveyor|cirrus|drone|azure-pipelines)\.ya?ml$|^Jenkinsfile$/;
const REQUIREMENTS =
  /(^|\/)(\w+[-_.])?(requirements|constraints)([\w.-]*|\/[\w.-]+)\.(txt|in)$|(^|\/)(Gemfile|Podfile|Cartfile|libs\.versions\.toml|\.tool-versions|\.\w+-version|\.nvmrc)$/;

const BUILT = /(^|\/)(dist|out|html|_site|__snapshots__)\/|\.(min\.\w+|map|snap|ipynb|pot?)$|(^|\/)docs?\/.*\.html$/i;

export const isProse = (path: string): boolean => PROSE.test(path);
export const isDocs = (path: string): boolean =>
  /(^|\/)(docs?|documentation)\/|(^|\/)(README|LICEN[CS]E|COPYING|AUTHORS)[^/]*$|\.(md|markdown|mdx|rst|adoc)$/i.test(
    path,
  );
/** Whether a build writes a file: a bundle, a generated page, or a notebook with its output. */
export const isBuilt = (path: string): boolean => BUILT.test(path);
export const isVendored = (path: string): boolean => VENDORED.test(path);
export const isTest = (path: string): boolean => TESTS.test(path);
export const isCi = (path: string): boolean => CI.test(path);

/** Vendored code, tests, fixtures, examples and built pages hold versions that are not to be kept up. */
export const isOthers = (path: string): boolean => isVendored(path) || isTest(path) || SAMPLES.test(path);

export const isLock = (path: string): boolean =>
  formatOf(basename(path)).role === 'lock' || /\.lock\b/.test(basename(path));

/** Whether a file lists what is fetched from a registry, in a form that no ecosystem reads. */
export const listsRequirements = (path: string): boolean => REQUIREMENTS.test(path);

/** Whether a line takes something from a repository by its tag, as a workflow and pre-commit do. */
export const pinsTag = (path: string, line: string): boolean =>
  (path.startsWith('.github/') && /\buses:/.test(line)) || basename(path) === '.pre-commit-config.yaml';

/** Whether a file builds or installs with published releases. */
export const usesPublished = (path: string): boolean =>
  /manifest|build/.test(formatOf(basename(path)).role) || /(^|\/)(\.|Dockerfile)/.test(path);

/** Where a label is illegal: by the file's path, the text that leads up to the version, and the file's content. */
const NUMBERS_ONLY: [path: RegExp, before: RegExp, content?: RegExp][] = [
  [/manifest[\w.-]*\.json$/, /"version"\s*:\s*"$/, /"manifest_version"/],
  [/\.spec(\.in)?$/, /^Version:\s*$/m],
  [/\.plist$/, /CFBundle(ShortVersionString|Version)<\/key>\s*<string>$/],
  [/\.(pbxproj|xcconfig)$/, /(MARKETING|CURRENT_PROJECT)_VERSION\W*$/],
  // With a `Prerelease` key, the label goes there.
  [/\.psd1$/, /ModuleVersion\W*$/, /(?<![\s\S])(?![\s\S]*^[^#\r\n]*\bPrerelease\s*=)/im],
  [/\.(cs|vb|fs|\w\wproj|props)$/, /(Assembly|File)Version\W*$/],
  [/\.iss$/, /^VersionInfoVersion\W*$/m],
];

/** Whether the version at an offset can only be numbers. */
export function holdsOnlyNumbers(path: string, text: string, offset: number): boolean {
  const before = text.slice(Math.max(0, offset - 120), offset);
  return NUMBERS_ONLY.some(
    ([name, lead, content]) => name.test(path) && lead.test(before) && content?.test(text) !== false,
  );
}

/** Whether a file's tool refuses the leading zeros of a calendar version. */
export const takesOnlySemver = (path: string): boolean =>
  /(^|\/)(package\.json|Cargo\.toml|pubspec\.yaml|(deno|jsr)\.jsonc?|Chart\.yaml|mix\.exs|gleam\.toml)$/.test(path) ||
  isLock(path);
