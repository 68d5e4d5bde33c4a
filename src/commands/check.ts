import { checkChangelog, type Fault } from '../changelog/check.ts';
import { firmStatements } from '../decide/declarations.ts';
import { leadingDeclaration } from '../decide/lead.ts';
import type { Project } from '../decide/project.ts';
import { type ChangelogFile, changelogsOf, type Package } from '../discover/package.ts';
import { choosesPackages, type TargetOptions } from '../discover/request.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { BumpError, type Notice } from '../error.ts';
import { openProject } from '../plan/open.ts';
import { slice } from '../text/edits.ts';
import { type TextFile, whereIs } from '../text/file.ts';
import { lineCounter } from '../text/lines.ts';
import { gt } from '../version/compare.ts';
import { isPrerelease, isVersion, withoutBuild } from '../version/parts.ts';
import { entryFaults, type Finding, tagFaults } from './gates.ts';

type Statement = Pick<Place, 'file' | 'start' | 'version'>;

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
  const findings = others.flatMap((place) =>
    first && place.version !== first.version ? disagreement(place, first) : [],
  );
  const lead = leadingDeclaration(packages);
  return findings.concat(
    changelogsOf({ packages }).flatMap((changelog) => {
      const { file, log, current } = changelog;
      const odd =
        lead && current && !fits(lead.version ?? '', changelog) ? disagreement(lead, { ...current, file }) : [];
      // A soft place is no reason to fail.
      if (!first)
        notices.push(
          ...odd.map(
            (finding): Notice => ({
              level: 'warning',
              message: `${finding.file}:${finding.line}: ${finding.message}.`,
            }),
          ),
        );
      return [...(first ? odd : []), ...findingsIn(file, checkChangelog(log))];
    }),
  );
}

/** Warns of the siblings' ranges that do not hold. */
function rangeWarnings({ groups, members }: Project): Notice[] {
  const chosen = groups.flatMap(({ packages }) => packages);
  const folders = new Set(chosen.map(({ folder }) => folder));
  const others = groups.some(({ isMember }) => isMember) ? [] : members.filter(({ folder }) => !folders.has(folder));
  return [...chosen, ...others].flatMap((pkg) => {
    const version = leadingDeclaration([pkg])?.version ?? '';
    const references = pkg.manifests.flatMap((manifest) => manifest.references);
    const unmet = references.filter(({ range }) => range && isVersion(version) && !range.holds(version));
    return unmet.map(
      (place): Notice => ({
        level: 'warning',
        message: `${whereIs(place)}: asks for ${slice(place.file.text, place)} of ${pkg.name}, which is at ${version}.`,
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

export interface CheckOptions extends TargetOptions {
  /** Whether HEAD has to have the tag of the version. */
  tag?: boolean;
  /** The ref since which each changed package has to have gained an entry. */
  since?: string;
}

async function gateFaults(project: Project, options: CheckOptions): Promise<Finding[]> {
  const { tag, since, all = false } = options;
  const own = tag ? tagFaults(project, all) : [];
  // A root with no version only holds its members, which may have tags of their own.
  const isHolder =
    !choosesPackages(options) && project.members.length > 0 && project.groups[0]?.packages[0].version === undefined;
  const members =
    own.length > 0 && isHolder ? await openProject({ ...options, all: true, tag: false, isReadOnly: true }) : undefined;
  return [
    ...(members ? tagFaults(members, true) : own),
    ...(since === undefined ? [] : await entryFaults(project, since)),
  ];
}

/** Everything that is wrong with the targets, and what is doubtful. */
export async function checkTargets(options: CheckOptions): Promise<{ faults: Finding[]; notices: Notice[] }> {
  const project = await openProject({ ...options, tag: false, isReadOnly: true }).catch(asFinding);
  if (Array.isArray(project)) return { faults: project, notices: [] };
  const notices = [...project.notices, ...rangeWarnings(project)];
  const faults = project.groups.flatMap(({ packages, isMember }) => {
    const asked = packages.filter((pkg) => isMember || !pkg.member);
    const sets = [
      asked,
      ...(options.workspaces ? packages.filter((pkg) => !asked.includes(pkg)).map((pkg) => [pkg]) : []),
    ];
    const unread = packages.flatMap(({ fragments }) => (fragments instanceof BumpError ? asFinding(fragments, 1) : []));
    return [...sets.flatMap((set) => findingsOf(set, notices)), ...unread];
  });
  faults.push(...(await gateFaults(project, options)));
  return { faults, notices: [...notices, ...project.groups.flatMap(({ remarks }) => remarks)] };
}
