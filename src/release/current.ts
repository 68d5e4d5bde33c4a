import { BumpError, type Notice } from '../error.ts';
import { byName, flatMapInTurn, groupBy } from '../lists.ts';
import { openProject } from '../project/open.ts';
import { changelogsOf, type Group, type Project, placesOf, type TargetOptions } from '../project/project.ts';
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
  notices: Notice[];
}

async function versionOf(group: Group, project: Project): Promise<string> {
  const { version, changelog } = await startOf(group, project);
  const file = changelog?.file.path;
  if (version === null)
    throw new BumpError('no-version', 'has no release yet. Make the first with --set VERSION.', { file });
  if (!isVersion(version)) throw new BumpError('invalid-version', invalidVersion(version).message, { file });
  return version;
}

function listOf({ groups, unnamed }: Project): Listed[] {
  const headings = groups
    .flatMap(changelogsOf)
    .flatMap(({ file, current }) => (current ? { ...current, file, why: "changelog's heading" } : []));
  const places = [...groups.flatMap(placesOf).filter((place) => !unnamed.has(place) && !place.precedent), ...headings];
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

/** With `lists`, every place is looked for. */
export async function readCurrent(options: TargetOptions, lists: boolean): Promise<Current> {
  const project = await openProject(options, { learns: lists, tolerates: false, sets: false });
  const groups = await flatMapInTurn(project.groups, async (group) => [
    { group, version: await versionOf(group, project) },
  ]);
  const packages = groups.flatMap(({ group, version }) =>
    group.packages
      .filter((it, index, all) => it.version !== undefined || index > 0 || all.length === 1)
      .map(({ name, version: own }) => ({ name, version: own ?? version })),
  );
  return {
    version: groups[0]?.version ?? '',
    packages: packages.sort(byName),
    places: lists ? listOf(project) : [],
    notices: [...project.disk.notices, ...(lists ? project.groups.flatMap(({ remarks }) => remarks) : [])],
  };
}
