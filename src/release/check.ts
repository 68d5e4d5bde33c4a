import { checkChangelog, type Fault } from '../changelog/check.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { BumpError, type Notice } from '../error.ts';
import { firmStatements, leadOf } from '../project/agreement.ts';
import { openProject } from '../project/open.ts';
import {
  type ChangelogFile,
  changelogsOf,
  type Package,
  type Project,
  type TargetOptions,
} from '../project/project.ts';
import { addReferences } from '../project/references.ts';
import { slice } from '../text/edits.ts';
import { type TextFile, whereIs } from '../text/file.ts';
import { lineCounter } from '../text/lines.ts';
import { gt } from '../version/compare.ts';
import { isPrerelease, isVersion, withoutBuild } from '../version/parts.ts';
import { fragmentsOf } from './release.ts';

type Statement = Pick<Place, 'file' | 'start' | 'version'>;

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
  const message = `says ${statement.version}, but ${whereIs(other)} says ${other.version}`;
  return findingsIn(statement.file, [{ rule: 'versions-disagree', offset: statement.start, message }]);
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

/** The faults of packages that have to agree. */
function findingsOf(packages: Package[], notices: Notice[]): Finding[] {
  const [first, ...others] = firmStatements(packages);
  const findings = others.flatMap((it) => (first && it.version !== first.version ? disagreement(it, first) : []));
  const lead = leadOf(packages);
  return findings.concat(
    changelogsOf({ packages: packages as [Package] }).flatMap((changelog) => {
      const { file, log, current } = changelog;
      const odd =
        lead && current && !fits(lead.version ?? '', changelog) ? disagreement(lead, { ...current, file }) : [];
      // A soft place is no reason to fail.
      if (!first)
        notices.push(
          ...odd.map((it): Notice => ({ level: 'warning', message: `${it.file}:${it.line}: ${it.message}.` })),
        );
      return [...(first ? odd : []), ...findingsIn(file, checkChangelog(log))];
    }),
  );
}

/** Warns of the siblings' ranges that do not hold. */
async function rangeWarnings(project: Project): Promise<Notice[]> {
  const chosen = new Set(project.groups.flatMap(({ packages }) => packages));
  const others = project.groups.some(({ isMember }) => isMember) ? [] : project.members.filter((it) => !chosen.has(it));
  for (const it of others) await addReferences(it, project).catch(project.disk.passOver);
  return [...chosen, ...others].flatMap((it) => {
    const version = leadOf([it])?.version ?? '';
    const unmet = it.places.filter(({ range }) => range && isVersion(version) && !range.holds(version));
    return unmet.map(
      (place): Notice => ({
        level: 'warning',
        message: `${whereIs(place)}: asks for ${slice(place.file.text, place)} of ${it.name}, which is at ${version}.`,
      }),
    );
  });
}

/** What stops a file being read at a known line is a finding too, and so is any fault in a fragment. */
function asFinding(error: unknown, line?: number): Finding[] {
  if (!(error instanceof BumpError) || error.file === undefined || (error.line ?? line) === undefined) throw error;
  const { file, message } = error;
  return [
    { file, line: error.line ?? 1, rule: 'unreadable', message: message.slice(file.length).replace(/^(:\d+)?: /, '') },
  ];
}

/** Everything that is wrong with the targets, and what is doubtful. */
export async function checkTargets(options: TargetOptions): Promise<{ faults: Finding[]; notices: Notice[] }> {
  const project = await openProject(options, { learns: false, tolerates: true, sets: false, looks: true }).catch(
    asFinding,
  );
  if (Array.isArray(project)) return { faults: project, notices: [] };
  const notices = await rangeWarnings(project);
  const faults: Finding[][] = [];
  for (const { packages, isMember, remarks } of project.groups) {
    const asked = packages.filter((it) => isMember || !project.members.includes(it));
    const sets = [asked, ...(options.workspaces ? packages.filter((it) => !asked.includes(it)).map((it) => [it]) : [])];
    faults.push(...sets.map((set) => findingsOf(set, notices)));
    for (const it of packages)
      faults.push(
        await fragmentsOf(project)(it).then(
          () => [],
          (error) => asFinding(error, 1),
        ),
      );
    notices.push(...remarks.filter(({ message }) => !message.includes('--workspaces')));
  }
  return { faults: faults.flat(), notices: [...project.disk.notices, ...notices] };
}
