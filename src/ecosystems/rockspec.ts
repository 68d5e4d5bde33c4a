import { escapeRegExp } from '../text/edits.ts';

/** LuaRocks keeps a rockspec for each release, named `NAME-VERSION-REVISION.rockspec`. */

export const isRockspec = (name: string): boolean => name.endsWith('.rockspec');

/** Whether a rockspec is past its release's first revision, which some number 0. */
export const isRevision = (name: string): boolean => /\d-(?![01]\.)\d+\.rockspec$/.test(name);

/** Each release starts again at its first revision. */
export const withFirstRevision = (name: string): string => name.replace(/(?<=\d)-\d+(?=\.rockspec$)/, '-1');

/** `lamp-1.2.0-1.rockspec` → `lamp-1.2.0` */
export const withoutRevision = (name: string): string => name.replace(/-\d+\.rockspec$/, '');

/** Gives a line of the rockspec of `version` its first revision. */
export const reviseLine = (line: string, version: string): string =>
  line
    .replace(/^(.*(?:\b|rockspec_)revision\s*=\s*["']?)\d+/, '$11')
    .replace(new RegExp(`(?<=${escapeRegExp(version)}-)\\d+(?=["'])`), '1');

/** Whether a line is a requirement, as `"wick >= 1.2.0"` is. */
export const isRequirement = (line: string): boolean => /["'][\w./-]+ *(?:[<>~=]=?|~>| ) *\d/.test(line);

/** `lamp-1.2-1.rockspec` → `1.2`. */
export const seriesInRockspecName = (path: string): string | undefined => /-(\d+\.\d+)-\d+\.rockspec$/.exec(path)?.[1];
