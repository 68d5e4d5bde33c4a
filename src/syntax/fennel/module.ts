import { assignmentOf, headOf, isVersionName, pairsOf } from './forms.ts';
import type { Form } from './reader.ts';

/** Forms whose value is that of their last item. */
const BLOCKS = new Set(['do', 'let', 'fn', 'lambda', 'λ', 'hashfn']);
// Names may refer to each other in a circle.
const MAX_HOPS = 50;

/** The strings that the table which a module returns gives as its version, directly or through names. */
export function exportedVersions(forms: readonly Form[]): Form[] {
  const names = new Map<string, Form>();
  const learn = (body: readonly Form[]): void => {
    for (const assignment of body.map(assignmentOf)) if (assignment) names.set(...assignment);
  };

  const lookUp = (name: string, hops: number): Form | undefined => {
    const dot = name.lastIndexOf('.');
    if (names.has(name) || dot <= 0) return names.get(name);
    const table = resolve(names.get(name.slice(0, dot)), hops + 1);
    return table?.kind === 'table' ? pairsOf(table).find(([key]) => key === name.slice(dot + 1))?.[1] : undefined;
  };

  /** One step from a form towards its value. */
  const follow = (form: Form, hops: number): Form | undefined => {
    if (form.kind === 'symbol') return lookUp(form.text, hops);
    if (form.kind === 'wrapper') return form.text === '#' ? form.items[0] : undefined;
    if (!BLOCKS.has(headOf(form) ?? '')) return undefined;
    const bindings = headOf(form) === 'let' ? (form.items[1]?.items ?? []) : [];
    for (const [index, name] of bindings.entries()) {
      const value = bindings[index + 1];
      if (index % 2 === 0 && name.kind === 'symbol' && value) names.set(name.text, value);
    }
    learn(form.items);
    return form.items.at(-1);
  };

  let budget = MAX_HOPS * 100;
  const resolve = (form: Form | undefined, hops: number): Form | undefined => {
    if (!form || hops > MAX_HOPS || budget-- < 0) return undefined;
    return form.kind === 'string' || form.kind === 'table' ? form : resolve(follow(form, hops), hops + 1);
  };

  const versionsIn = (form: Form | undefined, hops: number): Form[] => {
    if (!form || hops > MAX_HOPS || budget-- < 0) return [];
    if (headOf(form) === 'setmetatable') {
      const own = versionsIn(form.items[1], hops + 1);
      return own.length > 0 ? own : versionsIn(form.items[2], hops + 1);
    }
    const fields = form.kind === 'table' ? pairsOf(form) : form.kind === 'symbol' ? fieldsOf(form.text) : [];
    const values = fields.filter(([key]) => isVersionName(key)).map(([, value]) => resolve(value, hops));
    const strings = values.filter((value): value is Form => value?.kind === 'string');
    if (strings.length > 0) return strings;
    return versionsIn(fields.find(([key]) => key === '__index')?.[1] ?? follow(form, hops), hops + 1);
  };

  const fieldsOf = (table: string): [string, Form][] =>
    [...names].flatMap(([name, value]) => {
      const key = name.slice(table.length + 1);
      return name.startsWith(`${table}.`) && !key.includes('.') ? [[key, value]] : [];
    });

  learn(forms);
  return versionsIn(forms.at(-1), 0);
}
