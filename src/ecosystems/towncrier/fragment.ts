import { slugOf } from '../../changelog/entries/fragments.ts';
import { checkText } from '../../changelog/entries/merge.ts';
import { kindOf, plainName } from '../../changelog/model/categories.ts';
import type { Changelog } from '../../changelog/model/outline.ts';
import { BumpError, quote } from '../../error.ts';
import type { FragmentRules } from '../fragment-rules.ts';

/** A fragment of one of towncrier's types. The `+` says that it is for no issue. */
export function towncrierFragment(
  { types }: FragmentRules,
  given: string | undefined,
  text: string,
  log: Changelog,
  id: string,
): { path: string; text: string } {
  checkText(text);
  const category = given ?? 'misc';
  const kind = kindOf(category);
  const tests = [
    (word: string, title: string) => [word, title].map(plainName).includes(plainName(category)),
    (word: string, title: string) =>
      kind !== undefined && [word, ...title.split(' and ')].some((name) => kindOf(name) === kind),
  ];
  const [type] = tests.flatMap((fits) =>
    [...types].filter(([word, { title }]) => fits(word, title)).map(([word]) => word),
  );
  if (type === undefined)
    throw new BumpError(
      'usage',
      `${quote(category)} is none of towncrier's types here. Use ${[...types.keys()].join(', ')}.`,
    );
  const item = log.markup.item(text, '- ', '\n').slice(2).replace(/^ {2}/gm, '');
  return { path: `+${slugOf(text, id)}.${type}${log.markup.ending}`, text: `${item}\n` };
}
