import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fennel } from '../../src/syntax/fennel/index.ts';
import { applyEdits, replace } from '../../src/text/edits.ts';
import { holds } from '../support/property.ts';

const DECOYS = [
  'x',
  '42',
  ':1.2.0',
  '"1.2.0"',
  '"a \\" ; (local version :1.2.0)"',
  '"two\nlines \\\\"',
  '; {:version :1.2.0} "\n y',
  '~=',
  'a.b:c',
  '#$1',
  "'z",
  '`(,q)',
  '{:deps {:w {:version :1.2.0}}}',
];
const { form } = fc.letrec<{ form: string }>((again) => ({
  form: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...DECOYS),
    fc
      .tuple(fc.constantFrom('()', '[]'), fc.array(again('form'), { maxLength: 4 }))
      .map(([pair, items]) => pair[0] + items.join(' ') + pair[1]),
    again('form').map((value) => `{:key ${value}}`),
    again('form').map((value) => `(fn dim [] ${value})`),
  ),
}));
const forms = fc.array(form, { maxLength: 5 }).map((items) => items.join('\n'));
/** What stands before and after some other forms. `@` marks the version. */
const DECLARATIONS = [
  ['(local version :@)', '{: version}'],
  ['(local mine "v@")', '{:version mine}'],
  ['(local M {:_VERSION "lamp @"})', 'M'],
  ['(local M {}) (tset M :version "@")', '(setmetatable M {})'],
  ['(global VERSION :@)', ''],
];

test('a Fennel source changes only at its declaration', () => {
  holds(
    fc.tuple(forms, fc.constantFrom(...DECLARATIONS), forms),
    ([top, [declaration, end], middle]) => {
      const source = [top, declaration, middle, end].join('\n');
      const text = source.replace('@', '1.2.0');
      expect(
        applyEdits(
          text,
          fennel(text).declarations.map((it) => replace(it, '1.3.0')),
        ),
      ).toBe(source.replace('@', '1.3.0'));
    },
    1000,
  );
});
