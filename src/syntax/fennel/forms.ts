import type { FennelForm } from './reader.ts';

const VERSION_NAME = /^[_*]*((project|package|module|plugin|library|lib|app)[-_])?version[_*]*$/i;

/** Whether a name such as `version`, `_VERSION` or `M.version` stands for the project's own version. */
export function isVersionName(name: string): boolean {
  return VERSION_NAME.test(name.slice(name.lastIndexOf('.') + 1));
}

/** The name that a list calls: `local` for `(local a 1)`. */
export function headOf(form: FennelForm): string | undefined {
  return form.kind === 'list' && form.items[0]?.kind === 'symbol' ? form.items[0].text : undefined;
}

/** A table's pairs that have a string for a key, with `{: version}` read as `{:version version}`. */
export function pairsOf(table: FennelForm): [key: string, value: FennelForm][] {
  const pairs: [string, FennelForm][] = [];
  for (let index = 1; index < table.items.length; index += 2) {
    const [key, value] = [table.items[index - 1], table.items[index]];
    if (value && key?.kind === 'string') pairs.push([key.text, value]);
    else if (value && key?.text === ':') pairs.push([value.text, value]);
  }
  return pairs;
}

/** What a form assigns: `(local a 1)` gives `a`, and both `(set M.a 1)` and `(tset M :a 1)` give `M.a`. */
export function assignmentOf(form: FennelForm): [name: string, value: FennelForm] | undefined {
  const head = headOf(form) ?? '';
  const value = form.items.at(-1);
  if (!value || form.items.length < 3 || !['local', 'var', 'global', 'set', 'tset'].includes(head)) return undefined;
  const target = form.items.slice(1, -1);
  const keys = target.flatMap((part) => (headOf(part) === '.' ? part.items.slice(1) : [part]));
  const named = keys.every((key, index) => key.kind === (index === 0 ? 'symbol' : 'string'));
  return named ? [keys.map(({ text }) => text).join('.'), value] : undefined;
}
