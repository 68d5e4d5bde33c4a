import { decompose } from './parts.ts';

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
