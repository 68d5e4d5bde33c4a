import parseSemver from 'semver/functions/parse.js';
import { BumpError, quote } from '../error.ts';
import { MAX_VERSION_LENGTH } from '../limits.ts';

/** The parts of a version. Those that it lacks are absent. */
export interface VersionParts {
  major: number;
  minor: number;
  patch: number;
  prerelease?: string;
  build?: string;
}

/** What `compose` takes: numbers may be numeric strings, and labels may be numbers. */
export interface LooseVersionParts {
  major: number | string;
  minor: number | string;
  patch: number | string;
  prerelease?: string | number | undefined;
  build?: string | number | undefined;
}

// Most versions are three plain numbers, and a monorepo's are read thousands of times.
const PLAIN = /^(0|[1-9]\d{0,8})\.(0|[1-9]\d{0,8})\.(0|[1-9]\d{0,8})$/;

function readParts(value: unknown): VersionParts | undefined {
  const plain = typeof value === 'string' ? PLAIN.exec(value) : null;
  if (plain) return { major: Number(plain[1]), minor: Number(plain[2]), patch: Number(plain[3]) };
  // `semver` forgives a `v` and white space, which SemVer itself does not.
  const parsed = typeof value === 'string' && /^\d\S*$/.test(value) ? parseSemver(value) : null;
  if (!parsed) return undefined;
  const parts: VersionParts = { major: parsed.major, minor: parsed.minor, patch: parsed.patch };
  if (parsed.prerelease.length > 0) parts.prerelease = parsed.prerelease.join('.');
  if (parsed.build.length > 0) parts.build = parsed.build.join('.');
  return parts;
}

/** The error for a value that is no version, naming the limit if it passes one. */
export function invalidVersion(value: unknown, offset?: number): BumpError {
  const text = typeof value === 'string' ? value : '';
  const refuse = (code: 'limit' | 'invalid-version', reason: string): BumpError =>
    new BumpError(code, `${quote(value)} ${reason}`, { offset });
  if (text.length > MAX_VERSION_LENGTH) return refuse('limit', 'passes the limit of 256 characters. Shorten it.');
  const numbers = /^(\d+)\.(\d+)\.(\d+)/.exec(text)?.slice(1) ?? [];
  if (numbers.some((number) => Number(number) > Number.MAX_SAFE_INTEGER)) {
    return refuse('limit', `has a number past the limit of ${Number.MAX_SAFE_INTEGER}. Use a smaller one.`);
  }
  return refuse(
    'invalid-version',
    'is not a SemVer version. Write it like 1.2.3 or 1.2.3-rc.1, with no leading zeros.',
  );
}

/** `"0.3.1-dev+001"` → `{ major: 0, minor: 3, patch: 1, prerelease: "dev", build: "001" }`. Throws if invalid. */
export function decompose(version: string): VersionParts {
  const parts = readParts(version);
  if (!parts) throw invalidVersion(version);
  return parts;
}

/** The inverse of `decompose`. Throws if the parts make no valid version. */
export function compose(parts: LooseVersionParts): string {
  const field = (name: keyof LooseVersionParts, shape: RegExp): string => {
    const value: unknown = parts?.[name];
    if ((typeof value === 'string' || typeof value === 'number') && shape.test(String(value))) return String(value);
    throw new BumpError('invalid-version', `${quote(value)} cannot be the ${name} part of a SemVer version.`);
  };
  const label = (sign: string, name: 'prerelease' | 'build'): string =>
    parts[name] === undefined ? '' : sign + field(name, /^[\w.-]+$/);
  const numbers = (['major', 'minor', 'patch'] as const).map((name) => field(name, /^\d+$/));
  const version = numbers.join('.') + label('-', 'prerelease') + label('+', 'build');
  decompose(version);
  return version;
}

/** Whether the value is a SemVer 2.0.0 version. `"v1.2.3"` is not. */
export function isVersion(value: unknown): boolean {
  return readParts(value) !== undefined;
}

/** Whether the value is a version with no pre-release label. Build metadata does not count. */
export function isRelease(value: unknown): boolean {
  return isVersion(value) && !isPrerelease(value);
}

/** Whether the value is a version with a pre-release label. */
export function isPrerelease(value: unknown): boolean {
  return readParts(value)?.prerelease !== undefined;
}

/** Whether the version's label is `dev` or `SNAPSHOT`, which are never shipped. */
export function hasDevelopmentLabel(version: string): boolean {
  return /^(dev|snapshot)$/i.test(decompose(version).prerelease ?? '');
}

/** Whether a version that is found in a file or in history is in development: `1.2.0-dev.3`, or `1.2.0-wip` with no count. */
export function looksInDevelopment(version: string): boolean {
  return /^(dev|snapshot)\b|^\D+$/i.test(readParts(version)?.prerelease ?? '') || followsRelease(version);
}

/** Whether a version is `1.2.0+dev`, which is in development after 1.2.0. @internal */
export const followsRelease = (version: string): boolean => version.endsWith('+dev');

/** Whether a version is one that new manifests start at, whoever's they are. @internal */
export const isFirstVersion = (version: string): boolean => /^(0\.0\.[01]|0\.1\.0|1\.0\.0)$/.test(version);

/** `"v1.2.3"` → `"1.2.3"`. */
export function withoutV(text: string): string {
  return text.replace(/^[vV](?=\d)/, '');
}

/** `"1.2.3+ci.7"` → `"1.2.3"`. */
export function withoutBuild(version: string): string {
  return version.replace(/\+.*/, '');
}
