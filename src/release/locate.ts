import { basename } from 'node:path';
import type { TextFile } from '../disk/read.ts';
import { BumpError, type Notice } from '../error.ts';
import { FENNEL, type Format, formatOf, PLAIN_TEXT } from '../rewriters/formats.ts';
import { chooseVersion, mentionsOutside, noVersion } from '../syntax/plain.ts';
import type { Reading } from '../syntax/values.ts';
import { replace } from '../text/edits.ts';
import { describeLines, inFile } from '../text/lines.ts';
import { invalidVersion, isVersion } from '../version/parts.ts';
import type { Mention } from '../version/scan.ts';
import type { Holding } from './holding.ts';
import type { Target } from './targets.ts';

/** A version file that has been read, before it is settled which of its versions is meant. */
export interface Located {
  target: Target;
  file: TextFile;
  format: Format;
  reading: Reading;
  /** Its declarations or, by the plain-text rule, all its mentions. */
  candidates: Mention[];
}

export function formatFor({ path, as }: Target): Format {
  return as === 'fennel' ? FENNEL : as === 'text' ? PLAIN_TEXT : formatOf(basename(path));
}

export async function locate(target: Target, file: TextFile): Promise<Located> {
  const { pattern, discovered } = target;
  const format = pattern === undefined ? formatFor(target) : PLAIN_TEXT;
  if (format.refusal) throw new BumpError('unsupported', format.refusal, { file: file.path });
  // Most Fennel sources of a project state no version, and need not even be well formed.
  const skipped = discovered && format === FENNEL && !/version/i.test(file.text);
  const rewriter =
    pattern === undefined ? await format.load?.() : (await import('../syntax/pattern.ts')).pattern(pattern);
  const reading = rewriter && !skipped ? inFile(file, () => rewriter(file.text)) : { declarations: [] };
  const isPlain = reading.declarations.length === 0 && format.role === 'source' && !(discovered && rewriter);
  return {
    target,
    file,
    format,
    reading,
    candidates: isPlain ? mentionsOutside(file.text, reading.foreign ?? []) : reading.declarations,
  };
}

/** Settles which version a file states. `known` are those that other files or `--from` vouch for. */
export function hold({ target, file, format, reading, candidates }: Located, known: readonly string[]): Holding {
  const { text, path } = file;
  const { declarations, echoes = [], foreign = [] } = reading;
  const statements = inFile(file, () => {
    if (candidates.length === 0 && format.role === 'source') throw noVersion(text, foreign.length > 0);
    if (candidates.length === 0)
      throw new BumpError('no-version', 'declares no version of its own. Add one, or leave the file out.');
    // Every match of a pattern is meant, so those that differ are a disagreement.
    const chosen = target.pattern === undefined ? chooseVersion(text, candidates, known) : candidates;
    const invalid = chosen.find(({ version }) => !isVersion(version));
    if (invalid) throw invalidVersion(invalid.version, invalid.start);
    return chosen;
  });
  const current = statements[0]?.version ?? '';

  const change: Holding['change'] = (version, everywhere) => {
    const reason = format.rejects?.(version);
    if (reason)
      throw new BumpError(
        'unsupported',
        `cannot hold ${version}: ${reason}. Choose another version, or leave the file out.`,
        { file: path },
      );
    const places = [...statements, ...echoes.filter((echo) => echo.version === current)];
    const notices: Notice[] = [];
    const reportsMentions =
      declarations.length > 0 && target.pattern === undefined && (format.role === 'source' || format.role === 'build');
    const others =
      reportsMentions && version !== current
        ? mentionsOutside(text, [...places, ...foreign]).filter((it) => it.version === current)
        : [];
    if (others.length > 0 && !everywhere) {
      const lines = describeLines(
        text,
        others.map(({ start }) => start),
      );
      notices.push({
        level: 'note',
        message: `${path}: ${current} is also on ${lines} and stays there. --everywhere changes it too.`,
      });
    }
    if (declarations.length === 0 && format.load) {
      notices.push({ level: 'note', message: `${path}: declares no version, so it was read as plain text.` });
    }
    return { edits: [...places, ...(everywhere ? others : [])].map((place) => replace(place, version)), notices };
  };
  return { file, statements, change };
}
