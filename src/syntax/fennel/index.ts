import { unique } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import type { Mention } from '../../version/scan.ts';
import { type Declared, versionWithin } from '../values.ts';
import { assignmentOf, isVersionName, pairsOf } from './forms.ts';
import { exportedVersions } from './module.ts';
import { type FennelForm, readFennel } from './reader.ts';

const OF_INTEREST = /version|dep/i;
const DEPENDENCIES = /^(.*[.-])?(deps|dependencies)$/;

function bindingsIn(form: FennelForm): [name: string, value: FennelForm][] {
  if (form.kind === 'table') return pairsOf(form);
  const assignment = assignmentOf(form);
  return assignment ? [assignment] : [];
}

/** The strings that are given a version's name at any depth, and the forms that hold dependencies. */
function search(text: string, forms: readonly FennelForm[]): Record<'named' | 'computed' | 'foreign', FennelForm[]> {
  const named: FennelForm[] = [];
  const computed: FennelForm[] = [];
  const foreign = new Set<FennelForm>();
  const sort = (name: string, value: FennelForm): void => {
    // `#"1.2.0"` is a function that gives the version.
    const inner = value.text === '#' && value.items[0] ? value.items[0] : value;
    if (DEPENDENCIES.test(name)) foreign.add(value);
    else if (isVersionName(name) && !/(^|\.)deps\./.test(name))
      (inner.kind === 'string' ? named : computed).push(inner);
  };
  const visit = (form: FennelForm): void => {
    if (form.items.length === 0 || foreign.has(form)) return;
    for (const [name, value] of bindingsIn(form)) sort(name, value);
    form.items.forEach(visit);
  };
  for (const form of forms) if (OF_INTEREST.test(slice(text, form))) visit(form);
  return { named, computed, foreign: [...foreign] };
}

/** Fennel: the version that the module exports, or else one that is given a version's name. */
export function fennel(text: string): Declared {
  const { forms, comments } = readFennel(text, OF_INTEREST);
  const { named, computed, foreign } = search(text, forms);
  const versionsOf = (strings: FennelForm[]): Mention[] => unique(strings).flatMap((form) => versionWithin(text, form));
  const exported = versionsOf(exportedVersions(forms));
  const headers = comments.filter((comment) => /^;+\s*version\s*:/i.test(slice(text, comment)));
  return {
    declarations: exported.length > 0 ? exported : versionsOf(named),
    echoes: headers.flatMap((comment) => versionWithin(text, comment)),
    foreign,
    unclear: computed[0]?.start,
  };
}
