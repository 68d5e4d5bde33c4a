import { BumpError } from '../../error.ts';
import { applyEdits, replace } from '../../text/edits.ts';
import type { DateFormat } from './date-format.ts';
import { type Order, orderOf } from './date-order.ts';
import { type Field, monthName, monthsNamed, type WrittenDate } from './date-reader.ts';

/** A date's spelling but for its values, by which dates of one style know each other. */
const outlineOf = ({ text }: WrittenDate): string =>
  text
    .replace(/\d+(st|nd|rd|th|er|ᵉʳ|\.?[º°])?/gi, '0')
    .replace(/\s/g, ' ')
    .replace(/[a-z\u00c0-\u04ff]{3,}/gi, 'a');

/**
 * Learns how to spell a date from the nearest one. What that one cannot show (`22` may be padded or not, `May` long
 * or short) comes from the nearest of the `others` that does. `offset` is where to point if none shows it.
 */
export function learnDateFormat(nearest: WrittenDate, others: () => Iterable<WrittenDate>, offset: number): DateFormat {
  const ask = <T>(question: (date: WrittenDate) => T | undefined): T | undefined => {
    const own = question(nearest);
    if (own !== undefined) return own;
    for (const date of others()) {
      const answer = outlineOf(date) === outlineOf(nearest) ? question(date) : undefined;
      if (answer !== undefined) return answer;
    }
    return undefined;
  };
  const isSpaced = /\s/.test(nearest.text);
  const padding =
    (...names: Field[]) =>
    (date: WrittenDate) => {
      const small = names.map((name) => date.fields[name]?.text).find((text) => Number(text) < 10);
      return small === undefined ? undefined : small.length === 2;
    };
  const number = (token: 'D' | 'M', name: Field): string => {
    // A year that comes first in a date of numbers is a sign of ISO 8601, unless the date itself says otherwise.
    const iso =
      nearest.fields.month && /^\d{4}-/.test(nearest.text)
        ? (padding(name)(nearest) ?? padding('month', 'day')(nearest) ?? true)
        : undefined;
    const padded = iso ?? ask(padding(name)) ?? ask(padding('month', 'day', 'first', 'second'));
    return (padded ?? !(nearest.named && isSpaced)) ? token + token : token;
  };
  const findOrder = (): Order => {
    const found = nearest.fields.third
      ? orderOf([
          nearest,
          ...[...others()].filter((other) => other.text !== nearest.text && outlineOf(other) === outlineOf(nearest)),
        ])
      : ask(({ fields }): Order | undefined =>
          Number(fields.first?.text) > 12 ? 'DMY' : Number(fields.second?.text) > 12 ? 'MDY' : undefined,
        );
    if (found) return found;
    const example = nearest.text.replace(
      /\d+(\D+)\d+(\D+)(\d+).*/,
      (_, a, b, year) => `DD${a}MM${b}${'Y'.repeat(year.length)}`,
    );
    const parts = nearest.fields.third ? 'the day, the month or the year' : 'the day or the month';
    const message = `no date here shows whether ${nearest.text} has ${parts} first. Say so, as in --date-format ${example}.`;
    throw new BumpError('ambiguous-date', message, { offset });
  };
  const order = nearest.fields.first ? findOrder() : '';
  const unnamed = (name: Field, index: number): string =>
    order[index] === 'Y' ? 'YY' : number(order[index] === 'D' ? 'D' : 'M', name);

  const name = nearest.fields.name?.text ?? '';
  // "April" is English and German alike.
  const localesOf = (word: string) => [...monthsNamed(word)].map(({ locale }) => locale);
  const foreign = nearest.named?.locale !== 'en' || /^\d+(\.\s|er|ᵉʳ|\.?[º°])/.test(nearest.text);
  const locale =
    nearest.named && foreign
      ? (ask(({ fields }) => {
          const locales = localesOf(fields.name?.text ?? '');
          return locales.length === 1 ? locales[0] : undefined;
        }) ?? nearest.named.locale)
      : 'en';
  const isLong = ({ named, fields }: WrittenDate): boolean | undefined => {
    const long = named && monthName(named.month, locale, 'long');
    return long && long.length > 3 ? long.toLowerCase() === fields.name?.text.toLowerCase() : undefined;
  };

  const tokens: Record<Field, (text: string) => string> = {
    weekday: (text) => (/day$/i.test(text) ? 'dddd' : 'ddd'),
    year: (text) => 'Y'.repeat(text.length),
    month: () => number('M', 'month'),
    name: () => ((ask(isLong) ?? isSpaced) ? 'MMMM' : 'MMM'),
    day: () => ((nearest.fields.ordinal ?? nearest.fields.firstDay) ? 'D' : number('D', 'day')),
    ordinal: () => 'o',
    firstDay: () => '',
    first: () => unnamed('first', 0),
    second: () => unnamed('second', 1),
    third: () => unnamed('third', 2),
    hour: () => 'HH',
    minute: () => 'mm',
    seconds: () => 'ss',
    offset: (text) => (text.includes(':') ? 'Z' : 'ZZ'),
    zone: () => 'z',
  };
  // The words between fields ("of", "de", "T") hold no token, so they need no brackets.
  const edits = Object.entries(nearest.fields).map(([field, span]) => replace(span, tokens[field as Field](span.text)));
  const letters = name === name.toUpperCase() ? 'upper' : name === name.toLowerCase() ? 'lower' : undefined;
  // French, Italian, Portuguese and Spanish may mark the first of the month alone.
  const firstDay =
    locale === 'en' ? '' : ask(({ fields }) => (fields.day?.text === '1' ? (fields.firstDay?.text ?? '') : undefined));
  return { pattern: applyEdits(nearest.text, edits), locale, letters, firstDay, zone: nearest.fields.zone?.text };
}
