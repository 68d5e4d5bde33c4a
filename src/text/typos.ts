/** Whether one edit, or one swap of neighbouring letters, turns `a` into `b`. */
function isOneSlipApart(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  const swapped = x.charAt(1) + x.charAt(0) + x.slice(2);
  return x !== y && (x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1) || swapped === y);
}

/** The known word that this one is likely a typo for. Short words are too close to each other to tell. */
export function likelyMeant(word: string, known: readonly string[]): string | undefined {
  return word.length < 5 || known.includes(word) ? undefined : known.find((other) => isOneSlipApart(word, other));
}
