import type { Place } from '../../ecosystems/ecosystem.ts';
import { nameOf } from '../../git/log.ts';
import { learnedAt } from './lines.ts';
import { type Lesson, lineFor, linesBySkeleton, type Pair, skeletonOf, tokensOf } from './numbers.ts';

const COUNTER =
  /version_?code|build[_ .-]?(number|num|no|id|code)|CFBundleVersion|CURRENT_PROJECT_VERSION|ApplicationVersion|^\W*build\W*$/i;

/** A build number that the last release raised by one. */
export function counterIn(pair: Pair, { study, move, read }: Lesson): Place[] {
  const [olds, tokens] = [tokensOf(pair.old), tokensOf(pair.fresh)];
  const [index = -1, other] = tokens.flatMap(([text], at) => (text === olds[at]?.[0] ? [] : at));
  const number = Number(tokens[index]?.[0]);
  const name = pair.fresh.slice(0, tokens[index]?.index);
  const isCounter = COUNTER.test(/^<\w+>$/.test(name) ? pair.above + name : name) && !/\d\.$/.test(name);
  if (
    other !== undefined ||
    number !== Number(olds[index]?.[0]) + 1 ||
    !isCounter ||
    /\b(year|copyright)\b/i.test(pair.fresh)
  )
    return [];
  const file = read();
  // An Xcode project repeats it for each configuration.
  const twins = file
    ? (linesBySkeleton(file).get(skeletonOf(pair.fresh)) ?? []).filter(({ text }) => text.trim() === pair.fresh)
    : [];
  const only = file && lineFor(file, pair);
  return (only ? [only] : /[a-z]{3}/i.test(name.replace(/<\w+>/, '')) ? twins : []).flatMap((line) => {
    const token = tokensOf(line.text)[index];
    if (!file || !token) return [];
    const start = line.start + token.index;
    return learnedAt(
      { file, start, end: start + token[0].length },
      `build number that ${nameOf(move.commit)} raised`,
      false,
      ({ version, development }) =>
        development || version === study.current
          ? token[0]
          : String(Number(token[0]) + 1).padStart(token[0].length, '0'),
    );
  });
}
