import type { TextFile } from '../disk/read.ts';
import { BumpError } from '../error.ts';
import { lineAt } from '../text/lines.ts';
import { invalidVersion, isVersion, withoutV } from '../version/parts.ts';
import type { Survey } from './survey.ts';

/** What one file says the version is. */
export interface Statement {
  file: TextFile;
  offset: number;
  version: string;
}

/** The version files' statements, one for each file and version. With no version file, the changelogs'. */
export function statementsOf({ holdings, changelogs }: Survey): Statement[] {
  const sources =
    holdings.length > 0
      ? holdings
      : changelogs.map(({ file, current }) => ({ file, statements: current ? [current] : [] }));
  const distinct = new Map<string, Statement>();
  for (const { file, statements } of sources) {
    for (const { version, start } of statements) {
      const key = `${version} ${file.realPath}`;
      if (!distinct.has(key)) distinct.set(key, { file, offset: start, version });
    }
  }
  return [...distinct.values()];
}

export const placeOf = ({ file, offset }: Statement): string => `${file.path}:${lineAt(file.text, offset)}`;

/** The one version on which the files, and `--from`, agree. A changelog with no release has none. */
export function agreedVersion(survey: Survey, from: string | undefined): string | undefined {
  const statements = statementsOf(survey);
  const rows = statements.map((it) => ({ who: () => placeOf(it), version: it.version }));
  if (from !== undefined && rows.length > 0) rows.push({ who: () => '--from', version: withoutV(from) });
  const [first] = rows;
  if (rows.every(({ version }) => version === first?.version)) return first?.version;

  const width = Math.max(...rows.map(({ version }) => version.length));
  const table = rows.map(({ who, version }) => `  ${version.padEnd(width)}  ${who()}\n`).join('');
  const hint = 'Bring them in line with --set VERSION, or name only the files that belong together.';
  throw new BumpError('versions-disagree', `the files disagree on the current version:\n${table}${hint}`);
}

/** The current version, for `bump current`. */
export function requireVersion(survey: Survey, from: string | undefined): string {
  const version = agreedVersion(survey, from);
  if (version !== undefined && isVersion(version)) return version;
  const file = survey.changelogs[0]?.file.path;
  if (version === undefined)
    throw new BumpError('no-version', 'has no release yet. Make the first with --set VERSION.', { file });
  throw new BumpError('invalid-version', invalidVersion(version).message, { file });
}
