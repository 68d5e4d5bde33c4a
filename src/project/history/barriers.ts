import { basename, sep } from 'node:path';
import type { Place } from '../../ecosystems/ecosystem.ts';
import { formatOf } from '../../ecosystems/formats.ts';
import { slice } from '../../text/edits.ts';
import type { Project } from '../project.ts';
import { lineAround } from './text.ts';

/** What keeps a line from being a place, whatever history says. */

export const CHECKSUM =
  /\b[\da-f]{40,}\b|\b(?:sha-?(?:1|256|512)|h1)[-:=][\w+/]{20}|\b(?:sha\d+(?:sums?)?|checksum|integrity|md5sums?)\b["']?\s*[:=( ]\s*\(?["']?[\w+/-]{20}/i;
// Dependencies in files that no ecosystem reads.
const DEPENDENCY_LISTS =
  /^(requirements|constraints)[\w.-]*\.(txt|in)$|^(Gemfile|Podfile|Cartfile|libs\.versions\.toml|\.pre-commit-config\.yaml|\.tool-versions)$/;

/** The paragraph around an offset, as far as three lines each way. */
export function neighbourhood(text: string, offset: number): { above: string; below: string } {
  const above =
    text
      .slice(Math.max(0, offset - 600), offset)
      .split(/\n\s*\n/)
      .at(-1) ?? '';
  const [below = ''] = text.slice(offset, offset + 600).split(/\n\s*\n/);
  return { above: above.split('\n').slice(-4).join('\n'), below: below.split('\n', 4).join('\n') };
}

export async function barrierOf(
  { file, start }: Pick<Place, 'file' | 'start'>,
  { isOpen }: Project,
): Promise<'excluded' | 'dependency' | 'checksum' | undefined> {
  if (!isOpen(file.realPath)) return 'excluded';
  const name = basename(file.realPath);
  const format = formatOf(name);
  const line = slice(file.text, lineAround(file.text, start));
  // A workflow runs what is published.
  if (DEPENDENCY_LISTS.test(name) || (file.realPath.split(sep).includes('.github') && /\buses:/.test(line)))
    return 'dependency';
  try {
    const { foreign = [] } = (format.role === 'lock' ? undefined : (await format.load?.())?.read(file)) ?? {};
    if (foreign.some((span) => span.start <= start && start < span.end)) return 'dependency';
  } catch {
    // A template, or a test's broken manifest, is just text.
  }
  const { above, below } = neighbourhood(file.text, start);
  // In a lock file, the checksum above is that of the entry before.
  return CHECKSUM.test(format.role === 'lock' ? line + below.split('}')[0] : above + below) ? 'checksum' : undefined;
}
