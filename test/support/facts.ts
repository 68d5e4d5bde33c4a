// What the rules see of one line, written down.
import { namePattern } from '../../src/decide/lines/words.ts';

export const RELEASES = ['2.1.1', '2.1.0', '2.0.1', '2.0.0', '1.9.0'];
export const DAYS = ['2024-05-01', '2024-03-01', '2024-01-01', '2023-11-01', '2023-09-01'];
export const STILL = RELEASES.map(() => '2.1.1');

/** A line with § for its value, what it held at each release (the newest first), and what else is known of it. */
export function facts(line: string, held: (string | undefined)[] = RELEASES, more = {}) {
  const [before = '', after = ''] = line.split('§');
  const holds = more.holds ?? held[0] ?? '2.1.1';
  const text = before + holds + after;
  const trail = RELEASES.map((release, at) => ({
    release,
    day: DAYS[at],
    held: held[at],
    text: held[at] && before + held[at] + after,
    alike: held[at] ? [held[at]] : [],
    ...more.marks?.[at],
  }));
  const project = { current: '2.1.1', releases: RELEASES, name: namePattern(['lamp']) };
  const place = {
    path: 'about.sh',
    form: 'dotted',
    above: '',
    paragraph: text,
    atMoves: [],
    alike: [holds],
    write: () => '1',
  };
  return { ...project, ...place, before, after, holds, text, trail, ...more };
}
