import { assignmentOf, headOf, isVersionName, pairsOf } from './forms.ts';
import type { FennelForm } from './reader.ts';

/** Forms whose value is that of their last item. */
const BLOCKS = new Set(['do', 'let', 'fn', 'lambda', 'λ', 'hashfn']);
// Names may refer to each other in a circle.
const MAX_HOPS = 50;

/** `(let [a 1 b 2] …)` gives `a` and `b`. */
function bindingsOfLet(form: FennelForm): [name: string, value: FennelForm][] {
  const items = headOf(form) === 'let' ? (form.items[1]?.items ?? []) : [];
  return items.flatMap((name, index): [string, FennelForm][] => {
    const value = items[index + 1];
    return index % 2 === 0 && name.kind === 'symbol' && value ? [[name.text, value]] : [];
  });
}

/** The strings that the table which a module returns gives as its version, directly or through names. */
export function exportedVersions(forms: readonly FennelForm[]): FennelForm[] {
  const names = new Map<string, FennelForm>();
  const learn = (body: readonly FennelForm[]): void => {
    for (const assignment of body.map(assignmentOf)) if (assignment) names.set(...assignment);
  };

  const lookUp = (name: string, hops: number): FennelForm | undefined => {
    const dot = name.lastIndexOf('.');
    if (names.has(name) || dot <= 0) return names.get(name);
    const table = resolve(names.get(name.slice(0, dot)), hops + 1);
    return table?.kind === 'table' ? pairsOf(table).find(([key]) => key === name.slice(dot + 1))?.[1] : undefined;
  };

  /** One step from a form towards its value. */
  const follow = (form: FennelForm, hops: number): FennelForm | undefined => {
    if (form.kind === 'symbol') return lookUp(form.text, hops);
    if (form.kind === 'wrapper') return form.text === '#' ? form.items[0] : undefined;
    if (!BLOCKS.has(headOf(form) ?? '')) return undefined;
    for (const [name, value] of bindingsOfLet(form)) names.set(name, value);
    learn(form.items);
    return form.items.at(-1);
  };

  let budget = MAX_HOPS * 100;
  const resolve = (form: FennelForm | undefined, hops: number): FennelForm | undefined => {
    if (!form || hops > MAX_HOPS || budget-- < 0) return undefined;
    return form.kind === 'string' || form.kind === 'table' ? form : resolve(follow(form, hops), hops + 1);
  };

  const versionsIn = (form: FennelForm | undefined, hops: number): FennelForm[] => {
    if (!form || hops > MAX_HOPS || budget-- < 0) return [];
    if (headOf(form) === 'setmetatable') {
      const own = versionsIn(form.items[1], hops + 1);
      return own.length > 0 ? own : versionsIn(form.items[2], hops + 1);
    }
    const fields = form.kind === 'table' ? pairsOf(form) : fieldsOf(form);
    const values = fields.filter(([key]) => isVersionName(key)).map(([, value]) => resolve(value, hops));
    const strings = values.filter((value): value is FennelForm => value?.kind === 'string');
    if (strings.length > 0) return strings;
    return versionsIn(fields.find(([key]) => key === '__index')?.[1] ?? follow(form, hops), hops + 1);
  };

  /** What was set on the table that a symbol names, as by `(set M.version "1.2.0")`. */
  const fieldsOf = ({ kind, text: table }: FennelForm): [string, FennelForm][] =>
    (kind === 'symbol' ? [...names] : []).flatMap(([name, value]) => {
      const key = name.slice(table.length + 1);
      return name.startsWith(`${table}.`) && !key.includes('.') ? [[key, value]] : [];
    });

  learn(forms);
  return versionsIn(forms.at(-1), 0);
}
