/** The items by their keys, in the order in which they came. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** The items that pass a test, and those that do not. */
export const partition = <T>(items: readonly T[], test: (item: T) => unknown): [T[], T[]] => [
  items.filter(test),
  items.filter((item) => !test(item)),
];

/** The first item with each key. */
export function firstOfEach<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  return [...groupBy(items, keyOf).values()].map(([first]) => first as T);
}

/** Sorts by code unit, so that the order is the same in every locale. */
export const byName = (a: { name: string }, b: { name: string }): number => (a.name < b.name ? -1 : 1);

/** For days and the like. `localeCompare` would load the locale's data, which takes as long as a start of git. */
export const newestFirst = (a: string, b: string): number => Number(a < b) - Number(a > b);

/** The commonest of some values; among equals, the first. */
export function usual<T>(values: readonly (T | undefined)[]): T | undefined {
  const groups = groupBy(
    values.filter((value) => value !== undefined),
    (value) => value,
  );
  return [...groups.values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** A function that works out each answer once. */
export function memoize<K, V>(work: (key: K) => V): (key: K) => V {
  // Answers for an object go with it, so that a library's runs leave nothing behind.
  const [strong, weak] = [new Map<K, V>(), new WeakMap<object, V>() as unknown as Map<K, V>];
  return (key) => {
    const answers = typeof key === 'object' && key !== null ? weak : strong;
    if (!answers.has(key)) answers.set(key, work(key));
    return answers.get(key) as V;
  };
}

/** Runs asynchronous work on each item in turn, so that notices keep their order, and joins the results. */
export async function flatMapInTurn<T, R>(items: Iterable<T>, work: (item: T) => R[] | Promise<R[]>): Promise<R[]> {
  const results: R[][] = [];
  for (const item of items) results.push(await work(item));
  return results.flat();
}

/** `a, b and 3 more`. */
export function listSome(words: readonly string[], most = 5): string {
  return words.slice(0, most).join(', ') + (words.length > most ? ` and ${words.length - most} more` : '');
}
