import type { Verdict } from '../decide/lines/places.ts';
import { changesLine } from '../decide/lines/rules.ts';
import type { Group, Project } from '../decide/project.ts';
import { changelogsOf, placesOf } from '../discover/package.ts';
import type { ProjectRequest } from '../discover/request.ts';
import type { Place } from '../ecosystems/ecosystem.ts';
import { BumpError, type Notice } from '../error.ts';
import { byName, groupBy } from '../lists.ts';
import { openProject } from '../plan/open.ts';
import { notSemver, startOf, unreadableVersion } from '../plan/release.ts';
import { slice } from '../text/edits.ts';
import { lineCounter } from '../text/lines.ts';
import { withZeros } from '../version/calendar.ts';
import { invalidVersion, isVersion } from '../version/parts.ts';
import { hasNumbersOf, hasZeros } from '../version/spellings.ts';
import { type Habit, habitsOfGroup } from './habits.ts';

/** A place, as `bump current --list` shows it. */
export interface Listed {
  file: string;
  line: number;
  text: string;
  why: string;
}

export interface Current {
  /** Each chosen package's version, in the order of their names. */
  packages: { name: string; version: string }[];
  /** The version of the first group. */
  version: string;
  places: Listed[];
  /** The lines that hold the version and stay. */
  stays: Listed[];
  /** What the last releases show of the subject, the tag and the changelog. */
  habits: Habit[];
  notices: Notice[];
  /** What a release would say of the places. */
  remarks: Notice[];
}

function shownVersion(group: Group): string {
  const { version, changelog } = startOf(group);
  const file = changelog?.file.path;
  if (version === null)
    throw new BumpError('no-version', 'has no release yet. Make the first with --set VERSION.', { file });
  if (!isVersion(version)) throw new BumpError('invalid-version', invalidVersion(version).message, { file });
  const unreadable = unreadableVersion(group);
  if (unreadable !== undefined && hasZeros(unreadable)) throw notSemver(unreadable);
  return withZeros(version, group.scheme);
}

type Explained = Pick<Place, 'file' | 'start' | 'end' | 'why'>;

/** The lines that hold the version and stay. */
function stayingLines({ verdicts, version, history }: Group): Explained[] {
  const holdsVersion = ({ line }: Verdict): boolean => hasNumbersOf(line.holds, version ?? history.releases[0] ?? '');
  const staying = verdicts.filter(
    (verdict) => !changesLine(verdict.rule) && (holdsVersion(verdict) || verdict.rule.tell),
  );
  return staying.map(({ line: { file, start, end }, rule }) => ({ file, start, end, why: rule.says }));
}

function explainedPlaces({ groups, unnamed }: Project): Explained[] {
  const headings = groups
    .flatMap(changelogsOf)
    .flatMap(({ file, current }) => (current ? { ...current, file, why: "changelog's heading" } : []));
  return [...groups.flatMap(placesOf).filter((place) => !unnamed.has(place) && !place.precedent), ...headings];
}

function listOf(places: readonly Explained[]): Listed[] {
  return [...groupBy(places, ({ file }) => file)].flatMap(([file, own]) => {
    const lineOf = lineCounter(file.text);
    const distinct = [...new Map(own.map((it) => [it.start, it])).values()].sort((a, b) => a.start - b.start);
    return distinct.map((place) => ({
      file: file.path,
      line: lineOf(place.start),
      text: slice(file.text, place)
        .replace(/[\r\n]+[-=~^]*/g, ' ')
        .trim(),
      why: place.why,
    }));
  });
}

export async function readCurrent(options: ProjectRequest): Promise<Current> {
  const project = await openProject(options);
  const groups = project.groups.map((group) => ({ group, version: shownVersion(group) }));
  const packages = groups.flatMap(({ group, version }) =>
    group.packages
      .filter((pkg, index, all) => pkg.version !== undefined || index > 0 || all.length === 1)
      .map(({ name, version: own }) => ({ name, version: withZeros(own ?? version, group.scheme) })),
  );
  return {
    version: groups[0]?.version ?? '',
    packages: packages.sort(byName),
    places: listOf(explainedPlaces(project)),
    stays: listOf(project.groups.flatMap(stayingLines)),
    habits: project.groups.flatMap(habitsOfGroup),
    // Where git cannot open the repository, the tags may have another version.
    notices: project.notices.filter((notice) => notice.level === 'note' || notice === project.unreadHistory),
    remarks: [
      ...project.notices,
      ...project.gaps,
      ...project.groups.flatMap(({ remarks, leftovers }) => [...remarks, ...leftovers.filter(({ isFor }) => !isFor)]),
    ],
  };
}
