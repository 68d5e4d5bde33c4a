import { kindOf, plainName } from '../changelog/model/categories.ts';
import type { Group, Project } from '../decide/project.ts';
import { attempt } from '../error.ts';
import { groupBy } from '../lists.ts';
import { conventionalIn } from '../plan/commits.ts';
import { writtenAhead } from '../plan/destination.ts';
import { outcomeOf, pendingIn, startOf } from '../plan/release.ts';
import { suggest } from '../plan/releases.ts';
import type { Level, Step } from '../version/steps.ts';
import { printable } from './output.ts';

/** What the picker offers, and why. */

export interface PickerChoice {
  label: string;
  hint?: string;
  /** `null` asks for a version. */
  value: Step[] | null;
}

type Offer = [why: string, steps: Step[]];

const release: Step = { type: 'release' };
const MEANINGS: Record<Level, string> = { patch: 'only fixes', minor: 'new features', major: 'breaking changes' };
const LEVELS = Object.entries(MEANINGS).map(
  ([type, meaning]): Offer => [`${type}: ${meaning}`, [{ type: type as Level }, release]],
);

/** `2 added, 1 fixed`: of the pending entries, or else of the commits. */
function tallyOf(group: Group, project: Project): string {
  const titles = pendingIn(group).map(([title = 'other']) => kindOf(title)?.name.toLowerCase() ?? plainName(title));
  const types = conventionalIn(group, project).map(({ type, level }) => (level === 'major' ? 'breaking' : type));
  const counts = groupBy(titles.length > 0 ? titles : types, (word) => word);
  return Array.from(counts, ([word, { length }]) => `${length} ${word}`).join(', ');
}

/** One group's next versions, the suggested one first. */
export function versionsFor(group: Group, project: Project): PickerChoice[] {
  const start = startOf(group);
  const written = writtenAhead(group, start, {});
  const suggestion = attempt(() => suggest(group, project));
  const label = /-([a-z]+)\.\d+/i.exec(start.version ?? '')?.[1] ?? 'rc';
  const firsts = ['0.1.0', '1.0.0'].map((value): Offer => ['first release', [{ type: 'set', value }]]);
  const laters: Offer[] = [
    ...LEVELS,
    [
      'pre-release: to be tried first',
      [...(suggestion ? [{ type: 'auto' } as const] : []), { type: 'prerelease', value: label }],
    ],
    ['development: no release yet', [{ type: 'label', value: 'dev' }]],
  ];
  const rows: Offer[] = [
    [`${suggestion?.level}: ${suggestion && tallyOf(group, project)}`, [{ type: 'auto' }]],
    ['release: without its label', [release]],
    ...(start.version === null ? firsts : laters),
  ];
  const choices = new Map<string, Offer>(written ? [[written.version, ['its notes are written', []]]] : []);
  for (const row of rows.slice(written ? 2 : 0)) {
    const version = attempt(() => outcomeOf(group, start, row[1], suggestion))?.version;
    if (version && version !== start.version && !choices.has(version)) choices.set(version, row);
  }
  const width = Math.max('another'.length, ...[...choices.keys()].map(({ length }) => length));
  return [
    ...Array.from(choices, ([version, [why, value]]) => ({
      label: printable(`${version.padEnd(width)}  ${why}`),
      ...(value[0]?.type === 'auto' && { hint: 'suggested' }),
      value,
    })),
    { label: `${'another'.padEnd(width)}  type a version`, value: null },
  ];
}

/** The steps that several packages can take alike. */
export function levelsFor(project: Project): PickerChoice[] {
  const levels = project.groups.map((group) => attempt(() => suggest(group, project))?.level);
  const suggested: PickerChoice[] = levels.every(Boolean)
    ? [{ label: `as suggested: ${levels.join(', ')}`, value: [{ type: 'auto' }] }]
    : [];
  return [...suggested, ...LEVELS.map(([label, value]) => ({ label, value }))];
}
