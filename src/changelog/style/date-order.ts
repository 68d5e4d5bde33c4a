import { isRealDay, type WrittenDate } from './date-reader.ts';

/** The orders in which three two-digit numbers may be a date. */
const ORDERS = ['DMY', 'MDY', 'YMD'] as const;
export type Order = (typeof ORDERS)[number];

/** A date such as `25-11-03` as the number 20251103, or `undefined` if it is no day in that order. */
function dayIn({ fields }: WrittenDate, order: Order): number | undefined {
  const texts = [fields.first, fields.second, fields.third].map((field) => field?.text ?? '');
  const [year = '', month, day] = [...'YMD'].map((part) => texts[order.indexOf(part)]);
  const full = Number(year) + (Number(year) < 70 ? 2000 : 1900);
  const isReal = year.length === 2 && isRealDay(full, Number(month), Number(day));
  return isReal ? full * 10_000 + Number(month) * 100 + Number(day) : undefined;
}

/** The one order in which these dates, the newest first, are real and descend. A long history may have a few slips. */
export function orderOf(dates: readonly WrittenDate[]): Order | undefined {
  const slips = (order: Order): number =>
    dates
      .map((date) => dayIn(date, order))
      .filter((day, index, days) => day === undefined || day > (days[index - 1] ?? day)).length;
  const fitting = ORDERS.filter((order) => dates[0] && dayIn(dates[0], order) && slips(order) <= dates.length / 8);
  return fitting.length === 1 ? fitting[0] : undefined;
}
