import { BumpError, type Notice } from '../error.ts';
import { byName, groupBy } from '../lists.ts';
import { openProject } from '../project/open.ts';
import type { TargetOptions } from '../project/options.ts';
import { changelogsOf, type Group, type Project, placesOf, type Stay } from '../project/project.ts';
import { slice } from '../text/edits.ts';
import { lineCounter } from '../text/lines.ts';
import { invalidVersion, isVersion } from '../version/parts.ts';
import { startOf } from './release.ts';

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
  notices: Notice[];
  /** What a release would say of the places. */
  remarks: Notice[];
}

function versionOf(group: Group): string {
  const { version, changelog } = startOf(group);
  const file = changelog?.file.path;
  if (version === null)
    throw new BumpError('no-version', 'has no release yet. Make the first with --set VERSION.', { file });
  if (!isVersion(version)) throw new BumpError('invalid-version', invalidVersion(version).message, { file });
  return version;
}

function placesIn({ groups, unnamed }: Project): Stay[] {
  const headings = groups
    .flatMap(changelogsOf)
    .flatMap(({ file, current }) => (current ? { ...current, file, why: "changelog's heading" } : []));
  return [...groups.flatMap(placesOf).filter((place) => !unnamed.has(place) && !place.precedent), ...headings];
}

function listOf(places: readonly Stay[]): Listed[] {
  return [...groupBy(places, ({ file }) => file)].flatMap(([file, own]) => {
    const lineOf = lineCounter(file.text);
    const distinct = [...new Map(own.map((it) => [it.start, it])).values()].sort((a, b) => a.start - b.start);
    return distinct.map((it) => ({
      file: file.path,
      line: lineOf(it.start),
      text: slice(file.text, it)
        .replace(/[\r\n]+[-=~^]*/g, ' ')
        .trim(),
      why: it.why,
    }));
  });
}

export async function readCurrent(options: TargetOptions): Promise<Current> {
  const project = await openProject(options);
  const groups = project.groups.map((group) => ({ group, version: versionOf(group) }));
  const packages = groups.flatMap(({ group, version }) =>
    group.packages
      .filter((it, index, all) => it.version !== undefined || index > 0 || all.length === 1)
      .map(({ name, version: own }) => ({ name, version: own ?? version })),
  );
  return {
    version: groups[0]?.version ?? '',
    packages: packages.sort(byName),
    places: listOf(placesIn(project)),
    stays: listOf(project.groups.flatMap(({ stays }) => stays)),
    // Where git cannot open the repository, the tags may have another version.
    notices: project.notices.filter(
      ({ level, message }) => level === 'note' || message.startsWith('history is not read'),
    ),
    remarks: [
      ...project.notices,
      ...project.gaps,
      ...project.groups.flatMap(({ remarks, leftovers }) => [...remarks, ...leftovers.filter(({ isFor }) => !isFor)]),
    ],
  };
}
