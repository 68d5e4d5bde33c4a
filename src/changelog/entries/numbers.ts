import { usual } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import { normalizeLabel } from '../blocks.ts';
import type { Habits } from '../edit/habits.ts';
import type { Changelog } from '../model/outline.ts';

/** Learns how a file's entries name their issue or pull request. */

const SLOT = '\0';
const GROUP = '\\((?:[^()\\n]|\\([^()\\n]*\\)){1,300}\\)';
const ONE = `(?:${GROUP}|\\[[^[\\]\\n]{1,40}\\](?:${GROUP})?|\`[^\`\\n]{1,200}\`_+|:\\w+:\`\\d+\`|\\\\?#\\d+)`;
const AT_THE_END = new RegExp(`(\\.?)\\s(${ONE}\\.?)$`);
const AT_THE_START = new RegExp(`^${ONE}(?::| -)? `);

/** The text with its one number as a slot, if it is a reference and says nothing else. */
function numberTemplateOf(text: string, log: Changelog): string | undefined {
  const number = /(?:#|\/|`|GH-|!)(\d+)\b(?!\.\d)(?![\s\S]*[#/]\d+\b)/.exec(text)?.[1];
  if (number === undefined) return undefined;
  // A reference by label would need a definition of its own.
  const inline = text.replace(/\[([^[\]]+)\](?!\()/, (all, label: string) => {
    const definition = log.definitions.get(normalizeLabel(label));
    return definition ? log.markup.link(label, slice(log.text, definition.url)) : all;
  });
  const template = inline.replace(new RegExp(`(?<!\\d)${number}(?!\\d)`, 'g'), SLOT);
  return /[#/]\d+\b(?![.\w/-])|@\w/.test(template.replace(/\/\/\S*\/(?=\S*\0)/g, '')) ? undefined : template;
}

/** Whether a text ends in an indented block, such as one that follows `::` or a directive. */
const endsInBlock = (text: string): boolean => /::.*\n\s*\n/.test(text) && /\n[ \t]+\S.*$/.test(text.slice(-2000));

export const numbersIn = (text: string): string[] =>
  Array.from(text.matchAll(/(?:#|GH-|!|:`|\/(?:pull|issues|merge_requests)\/)(\d+)/g), ([, number = '']) => number);

/** Adds a number to an entry as the file's own have theirs, if a fair share of them do. */
export function learnNumbering(
  log: Changelog,
  { samples }: Habits,
): ((text: string, number: string) => string) | undefined {
  const recent = samples.slice(0, 30);
  const ways = recent.map((text) => {
    const [, , tail] = AT_THE_END.exec(text.slice(-400)) ?? [];
    const [head] = AT_THE_START.exec(text) ?? [];
    const [end, start] = [tail, head].map((it) => it && numberTemplateOf(it, log));
    return end ? `\n ${end}` : start ? `${start}\n` : undefined;
  });
  const way = usual(ways);
  if (way === undefined || ways.filter((it) => it !== undefined).length * 4 < recent.length) return undefined;
  return (text, number) => {
    const [head = '', tail = ''] = way.replaceAll(SLOT, number).split('\n');
    if (numbersIn(text).includes(number)) return text;
    // The full stop may follow the reference, and a closing fence or a literal block can have nothing after it.
    const body = tail.endsWith('.') ? text.replace(/\.$/, '') : text;
    const gap = /(```|~~~)$/.test(body) ? '\n' : endsInBlock(body) ? '\n\n' : ' ';
    return (head + body + tail.replace(' ', gap)).trim();
  };
}
