import { decompose, isVersion } from './parts.ts';

/** How other ecosystems spell a SemVer version. */

const PHASES: Record<string, string> = { alpha: 'a', beta: 'b', c: 'rc', pre: 'rc', preview: 'rc' };
// Post-releases are left out: Python sorts them after the release, and SemVer before it.
const LABEL = /^(?:(alpha|a|beta|b|preview|pre|c|rc)[.-]?(\d+)?)?(?:[.-]?(dev)[.-]?(\d+)?)?$/;

/** Python's normal spelling, `1.3.0-rc.1` → `1.3.0rc1`, or `undefined` where PEP 440 has none. */
export function toPep440(version: string): string | undefined {
  const { major, minor, patch, prerelease = '', build } = decompose(version);
  const match = LABEL.exec(prerelease.toLowerCase());
  if (!match || !/^[a-z\d]+([.-][a-z\d]+)*$/i.test(build ?? '0')) return undefined;
  const [, phase, count = 0, dev, devCount = 0] = match;
  const local = build
    ?.toLowerCase()
    .split(/[.-]/)
    .map((part) => part.replace(/^0+(?=\d+$)/, ''));
  return [
    `${major}.${minor}.${patch}`,
    phase && `${PHASES[phase] ?? phase}${Number(count)}`,
    dev && `.dev${Number(devCount)}`,
    local && `+${local.join('.')}`,
  ].join('');
}

const LONG_PHASES: Record<string, string> = { a: 'alpha', b: 'beta', c: 'rc' };
const WORDED = /^(\d+\.\d+\.\d+)((?:[._]?(?:alpha|a|beta|b|preview|pre|c|rc|dev)(?:[._]?\d+)?){1,3})(\+.+)?$/i;

/** The SemVer that PEP 440 or RubyGems means: `1.3.0rc1` and `1.3.0.pre.rc.1` → `1.3.0-rc.1`, `1.3.0.dev0` → `1.3.0-dev`. */
export function readSpelled(written: string): string | undefined {
  if (isVersion(written)) return written;
  // Compiling the pattern has a price that shows.
  if (written.length < '0.0.0a'.length) return undefined;
  const [, numbers, label = '', build = ''] = WORDED.exec(written) ?? [];
  const words =
    label
      .toLowerCase()
      .replace(/^\.pre\.(?=[a-z])/, '')
      .replace(/dev[._]?0$/, 'dev')
      .match(/[a-z]+|\d+/g) ?? [];
  const version = `${numbers}-${words.map((word) => LONG_PHASES[word] ?? word.replace(/^0+\B/, '')).join('.')}${build}`;
  return isVersion(version) ? version : undefined;
}

/** A version in the manner of an `example` that is not SemVer: like `1.2.0.beta1`, `1.3.0-rc.2` is `1.3.0.rc2`. */
export function spellLike(version: string, example: string | undefined): string {
  if (!version.includes('-')) return version;
  const { major, minor, patch, prerelease, build } = decompose(version);
  const [, before = '', word = '', between = '', count] =
    /^[\d.]*\d((?:\.pre\b(?=\.[a-z]))?[._]?)([a-z]+)([._]?)(\d*)/i.exec(example ?? '') ?? [];
  if (prerelease === undefined || example === undefined || isVersion(example) || word === '') return version;
  const isPython = word === 'dev' ? count !== '' : before === '';
  const normal = toPep440(version);
  if (normal && (isPython || (word === 'dev' && prerelease !== 'dev'))) return normal;
  const label = prerelease.replaceAll('-', '.').replace(/(?<=[a-z])\.(?=\d)/gi, between);
  return `${major}.${minor}.${patch}${before}${label}${build === undefined ? '' : `+${build}`}`;
}

/** R counts development on from the last release: `1.2.0.9000` → `1.2.1-dev`. */
export function readR(written: string): string | undefined {
  const [, series, patch, count] = /^(\d+\.\d+)\.(\d+)\.9(\d{3})$/.exec(written) ?? [];
  const version = series ? `${series}.${Number(patch) + 1}-dev${Number(count) ? `.${Number(count)}` : ''}` : written;
  return isVersion(version) ? version : undefined;
}

/** `1.2.1-dev` → `1.2.0.9000`, or `undefined` where R has no spelling. */
export function toR(version: string): string | undefined {
  const { major, minor, patch, prerelease, build } = decompose(version);
  if ((prerelease ?? build) === undefined) return version;
  const match = /^dev(?:\.(\d{1,3}))?$/.exec(prerelease ?? '');
  return match && patch > 0 && !build ? `${major}.${minor}.${patch - 1}.${9000 + Number(match[1] ?? 0)}` : undefined;
}

/** Whether a declared version is one that a build fills in, as `@VERSION@` and `${revision}` are. */
export const isTemplate = (written: string): boolean =>
  /[@${}%<>()]|^$|^__\w+__$|^[A-Z_]*(VERSION|PLACEHOLDER)[A-Z_]*$/.test(written);

/** Whether a version is written with two numbers. */
export const isShort = (written: string): boolean => /^\d+\.\d+$/.test(written);

/** `1.2.3-rc.1` → `1.2`. */
export const seriesOf = (version: string): string => version.split('.', 2).join('.');

/** `1.2.0` → `1.2`. Any other version stays as it is. */
export const shorten = (version: string): string => version.replace(/^(\d+\.\d+)\.0$/, '$1');

// `2031.03.02` and `31.03.0`
const CALENDAR_WITH_ZEROS = /^(?=\d+\.(?:0\d|\d+\.0\d))(?:20)?\d\d\.\d\d?\.\d+(?!\.?\d)/;

/** Whether a version is a calendar's with leading zeros, which only a `scheme` can write again. */
export const hasZeros = (written: string): boolean => CALENDAR_WITH_ZEROS.test(written);

/** The SemVer that a version means in any of its spellings, `1.2` and `1.2.0.0` among them. Or else its text. */
export function meaningOf(written: string): string {
  const full = written
    .replace(CALENDAR_WITH_ZEROS, (numbers) => numbers.split('.').map(Number).join('.'))
    .replace(/^\d+\.\d+(?=$|-[a-z])/i, '$&.0')
    .replace(/^(\d+\.\d+\.\d+)\.0$/, '$1');
  return readSpelled(full) ?? readR(written) ?? written;
}

export const numbersOf = (version: string): number[] =>
  (/^(\d+)\.(\d+)\.(\d+)/.exec(version)?.slice(1) ?? []).map(Number);

/** Whether a text has a version's numbers: all three whatever its label, or just the series, as `1.2` has of 1.2.3. */
export function hasNumbersOf(held: string | undefined, version: string): boolean {
  const numbers = /^\d+\.\d+(\.\d+)?/.exec(held ?? '')?.[0];
  return numbers !== undefined && version.startsWith(numbers) && !/^\d/.test(version.slice(numbers.length));
}
