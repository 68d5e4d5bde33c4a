import type { Group } from '../decide/project.ts';
import { type ChangelogFile, changelogsOf } from '../discover/package.ts';
import { tagNameOf } from '../plan/tags.ts';

/** Something that was learned from the last releases, as `bump current --list` shows it. */
export interface Habit {
  of: string;
  text: string;
}

const SUBJECTS = { final: 'subject', prerelease: "pre-release's subject", development: "development's subject" };

function habitsOfChangelog({ file, habit }: ChangelogFile): Habit[] {
  const texts = [
    habit?.isDropped && 'the pending heading goes at a release',
    habit?.emptyCategories && 'the empty categories come back after a release',
  ];
  return texts.flatMap((text) => (text ? { of: file.path, text } : []));
}

export function habitsOfGroup(group: Group): Habit[] {
  const { tags, subjects } = group.history;
  const [last] = tags.shipped;
  const beside = tags.beside.filter(({ folder }) => group.packages.some((own) => own.folder === folder));
  const templates = last === undefined ? [] : [tags.template, ...beside.map(({ template }) => template)];
  const kinds = (['final', 'prerelease', 'development'] as const).filter(
    (kind) => kind === 'final' || subjects[kind] !== subjects.final,
  );
  return [
    ...templates.map((template) => ({
      of: 'tag',
      text: `${template}, as in ${tagNameOf({ ...tags, template }, last ?? '', group)}`,
    })),
    ...kinds.flatMap((kind) => (subjects[kind] ? { of: SUBJECTS[kind], text: subjects[kind].template } : [])),
    ...changelogsOf(group).flatMap(habitsOfChangelog),
  ];
}
