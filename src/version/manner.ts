import { withZeros } from './calendar.ts';
import { isPrerelease, isVersion, withoutBuild } from './parts.ts';
import { isShort, meaningOf, shorten, spellLike } from './spellings.ts';

/** How one place spells versions: a file, a file's name, the tags, the headings or the subject. `meaningOf` reads them all. */
export interface Manner {
  /** Two for `1.2` where the patch is 0, and four for `1.2.0.0`. */
  numbers: 2 | 3 | 4;
  /** A pre-release that is not SemVer, such as `1.2.0rc1`. */
  example: string | undefined;
  /** `1_2_0` */
  hasUnderscores: boolean;
  /** Whether its last version had build metadata. */
  hadBuild: boolean | undefined;
  /** Its last few versions, which show whether it leaves out a calendar's zeros. */
  recent: string[];
}

const WITH_UNDERSCORES = /^\d+_\d+_/;

/** `1_3_0-rc_1` → `1.3.0-rc.1` */
export const withDots = (written: string): string =>
  WITH_UNDERSCORES.test(written) ? written.replaceAll('_', '.') : written;

/** The manner of a place that has written these versions, the newest first. */
export function mannerOf(written: readonly string[]): Manner {
  const [last] = written;
  const lastMinor = written.find((version) => /^\d+[._]\d+([._]0)?(\+|$)/.test(version)) ?? '';
  const example = written.map(withDots).find((version) => isPrerelease(meaningOf(version)));
  const others = /^\d+\.\d+\.\d+\.0$/.test(last ?? '') ? 4 : 3;
  return {
    numbers: isShort(lastMinor) ? 2 : others,
    example: isVersion(example) ? undefined : example,
    hasUnderscores: WITH_UNDERSCORES.test(last ?? ''),
    hadBuild: last?.includes('+'),
    recent: written.slice(0, 3),
  };
}

/** What bears on the spelling of one release. */
export interface Occasion {
  /** The version before it. */
  previous?: string | null | undefined;
  /** Whether the user has named it, so that it keeps its three numbers. */
  isExact?: boolean | undefined;
  scheme?: string | undefined;
}

export function writeVersion(version: string, manner: Manner, { previous, isExact, scheme }: Occasion = {}): string {
  const leftOutBuild = manner.hadBuild === false && previous?.includes('+') === true;
  const own = leftOutBuild ? withoutBuild(version) : version;
  const byCount = { 2: shorten(own), 3: own, 4: own.replace(/^\d+\.\d+\.\d+$/, '$&.0') };
  const counted = isExact ? own : byCount[manner.numbers];
  const leftOutZeros = manner.recent.some((written) => withZeros(written, scheme) !== written);
  const spelled = withZeros(spellLike(counted, manner.example), leftOutZeros ? undefined : scheme);
  return manner.hasUnderscores ? spelled.replaceAll('.', '_') : spelled;
}
