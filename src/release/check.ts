import type { Fault } from '../changelog/check.ts';
import type { TextFile } from '../disk/read.ts';
import { BumpError } from '../error.ts';
import { lineCounter } from '../text/lines.ts';
import { gt } from '../version/compare.ts';
import { isPrerelease, isVersion, withoutBuild } from '../version/parts.ts';
import { placeOf, type Statement, statementsOf } from './agreement.ts';
import type { TargetOptions } from './options.ts';
import { type ChangelogFile, type Survey, survey } from './survey.ts';

/** A fault, with its place. */
export interface Finding extends Omit<Fault, 'offset'> {
  file: string;
  line: number;
}

function findingsIn(file: TextFile, faults: readonly Fault[]): Finding[] {
  const lineOf = lineCounter(file.text);
  return faults.map(({ rule, offset, message }) => ({ file: file.path, line: lineOf(offset), rule, message }));
}

function disagreement(statement: Statement, other: Statement): Finding[] {
  const message = `says ${statement.version}, but ${placeOf(other)} says ${other.version}`;
  return findingsIn(statement.file, [{ rule: 'versions-disagree', offset: statement.offset, message }]);
}

/** Version files may be at a section on top, or at a pre-release beyond it that has no section yet. */
function fits(version: string, { log, current }: ChangelogFile): boolean {
  if (!current || !isVersion(current.version) || !isVersion(version)) return true;
  const onTop = [...log.pending, ...(log.pending[0]?.state === 'development' ? [] : log.releases.slice(0, 1))].flatMap(
    ({ versions }) => versions,
  );
  if ([current.version, ...onTop].some((it) => it === version || it === withoutBuild(version))) return true;
  return log.pending[0]?.state !== 'development' && isPrerelease(version) && gt(version, current.version);
}

async function check(found: Survey): Promise<Finding[]> {
  const [first, ...others] = statementsOf(found);
  const findings = others.flatMap((it) => (first && it.version !== first.version ? disagreement(it, first) : []));
  for (const changelog of found.changelogs) {
    const { file, log, current } = changelog;
    if (first && current && found.holdings.length > 0 && !fits(first.version, changelog)) {
      findings.push(...disagreement(first, { file, offset: current.start, version: current.version }));
    }
    const { checkChangelog } = await import('../changelog/index.ts');
    for (const finding of findingsIn(file, checkChangelog(log))) findings.push(finding);
  }
  return findings;
}

/** Everything that is wrong with the targets. What stops a file being read at a known line is a finding too. */
export async function checkTargets(options: TargetOptions): Promise<Finding[]> {
  try {
    return await check(await survey(options));
  } catch (error) {
    if (!(error instanceof BumpError) || error.file === undefined || error.line === undefined) throw error;
    const { file, line, message } = error;
    return [{ file, line, rule: 'unreadable', message: message.slice(`${file}:${line}: `.length) }];
  }
}
