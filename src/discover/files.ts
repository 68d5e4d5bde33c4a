import { basename } from 'node:path';
import type { Disk } from '../disk/tree.ts';
import type { Ecosystem, Place, Reading } from '../ecosystems/ecosystem.ts';
import { FENNEL, type Format, formatOf, PLAIN_TEXT } from '../ecosystems/formats.ts';
import { placeAt, readingOf, SPELLINGS, withOwnNumbers } from '../ecosystems/places.ts';
import { BumpError } from '../error.ts';
import { unique } from '../lists.ts';
import { chooseVersion, mentionsOutside, noVersion } from '../syntax/plain.ts';
import { wholeValue } from '../syntax/values.ts';
import { checkConflicts } from '../text/conflicts.ts';
import type { TextFile } from '../text/file.ts';
import { inFile } from '../text/lines.ts';
import { invalidVersion, isVersion } from '../version/parts.ts';
import { isTemplate } from '../version/spellings.ts';
import type { FileKind } from './request.ts';

/** Reads one version file, and settles which of its versions is meant. */

/** A file that a run is about. */
export interface Target {
  /** Absolute. */
  path: string;
  as?: FileKind | undefined;
  /** The literal text around its version, from `.bump.json`. */
  pattern?: string | undefined;
  /** How discovery found it, if it did. It may then turn out to state no version. */
  found?: 'firm' | 'soft' | undefined;
}

export interface VersionFile {
  target: Target;
  file: TextFile;
  format: Format;
  ecosystem: Ecosystem | undefined;
  reading: Reading;
  /** Its declarations or, by the plain-text rule, all its mentions. */
  candidates: Place[];
  isPlain: boolean;
}

export function formatFor({ path, as, pattern }: Target): Format {
  if (pattern !== undefined) return PLAIN_TEXT;
  return as === undefined ? formatOf(basename(path)) : as === 'fennel' ? FENNEL : PLAIN_TEXT;
}

async function readingFor(
  { pattern, found }: Target,
  file: TextFile,
  ecosystem: Ecosystem | undefined,
  format: Format,
): Promise<Reading> {
  // Most Fennel sources of a project state no version, and need not even be well formed.
  if (found && format === FENNEL && !/version/i.test(file.text)) return { places: [] };
  if (pattern === undefined) return ecosystem?.read(file) ?? { places: [] };
  const read = (await import('../syntax/pattern.ts')).pattern(pattern);
  return inFile(file, () => readingOf(file, read(file.text)));
}

/** A text that is one word and starts with a digit is a version, whether or not it is SemVer. */
function plainCandidates(file: TextFile, { foreign = [] }: Reading, { found }: Target): Place[] {
  const mentions = mentionsOutside(file.text, foreign).map((mention) => ({
    ...placeAt(file, mention, 'declaration', 'plain text'),
    isPlainText: true,
  }));
  if (mentions.length > 0 || !/^\s*v?\d[\w.+-]{0,99}\s*$/.test(file.text)) return mentions;
  const whole = wholeValue(file.text, { start: 0, end: file.text.length });
  return [
    {
      ...placeAt(file, whole, 'declaration', 'plain text', SPELLINGS.usual),
      isPlainText: true,
      ...(found && { isFirm: false }),
    },
  ];
}

export async function readVersionFile(target: Target, disk: Disk): Promise<VersionFile> {
  const file = disk.read(target.path);
  const format = formatFor(target);
  if (format.refusal) throw new BumpError('unsupported', format.refusal, { file: file.path });
  const ecosystem = await format.load?.();
  const read = await readingFor(target, file, ecosystem, format);
  // A `:version "1.1"` in a Fennel source is more likely a protocol's than the project's.
  const spelled = (places: Place[]): Place[] =>
    target.found && format !== FENNEL ? places.map(withOwnNumbers) : places;
  const reading = { ...read, places: spelled(read.places) };
  const declarations = reading.places.filter(
    ({ role, isFirm }) => role === 'declaration' && (target.found || isFirm !== false || format.role === 'text'),
  );
  const isPlain = declarations.length === 0 && /source|text/.test(format.role) && !(target.found && ecosystem);
  if (isPlain || declarations.length > 0) inFile(file, () => checkConflicts(file.text));
  if (isPlain && reading.unclear !== undefined && format.role === 'source') {
    const message =
      'this declaration of the version is not understood. Give a pattern in .bump.json, or use --as text.';
    inFile(file, () => {
      throw new BumpError('unsupported', message, { offset: reading.unclear });
    });
  }
  return {
    target,
    file,
    format,
    ecosystem,
    reading,
    isPlain,
    candidates: isPlain ? spelled(plainCandidates(file, reading, target)) : declarations,
  };
}

export const versionsIn = (places: readonly Place[]): string[] =>
  unique(places.flatMap(({ version }) => version ?? []));

export interface VersionChoice {
  /** The versions that `--from` or other files vouch for. */
  known: readonly string[];
  isFirm: boolean;
  /** Whether the run sets the version, so that the present one need not be SemVer. */
  sets: boolean;
  everywhere: boolean;
}

function chooseDeclarations(
  { target, file, format, reading, candidates }: VersionFile,
  { known, isFirm, sets }: VersionChoice,
): Place[] {
  if (candidates.length === 0 && /source|text/.test(format.role))
    throw noVersion(file.text, (reading.foreign?.length ?? 0) > 0);
  if (candidates.length === 0)
    throw new BumpError('no-version', 'declares no version of its own. Add one, or leave the file out.');
  const isOwn = (place: Place): boolean => isFirm && (place.isFirm !== false || !target.found);
  const own = candidates.filter(isOwn);
  // Every match of a pattern is meant, so those that differ are a disagreement.
  const chosen = target.pattern === undefined && own.length > 0 ? chooseVersion(file.text, own, known) : own;
  const invalid = chosen.find(({ version = '' }) => !isVersion(version) && (!sets || isTemplate(version)));
  if (invalid) throw invalidVersion(invalid.version, invalid.start);
  return [...chosen.map((place) => ({ ...place, isFirm: true })), ...candidates.filter((place) => !isOwn(place))];
}

export function placesIn(versionFile: VersionFile, choice: VersionChoice, disk: Disk): Place[] {
  const { target, file, format, reading, isPlain } = versionFile;
  const declarations = inFile(file, () => chooseDeclarations(versionFile, choice));
  const [first] = declarations;
  const followers = reading.places.filter(
    ({ role, version, isFirm }) =>
      role === 'follower' && (version ?? first?.version) === first?.version && (target.found || isFirm !== false),
  );
  const places = [...declarations, ...followers.map((place) => ({ isFirm: first?.isFirm, ...place }))];
  if (isPlain && format.load)
    disk.notices.push({ level: 'note', message: `${file.path}: declares no version, so it was read as plain text.` });
  if (!first || isPlain || target.pattern !== undefined || format.role === 'manifest') return places;

  const others = mentionsOutside(file.text, [...places, ...(reading.foreign ?? [])]).filter(
    ({ version }) => version === first.version,
  );
  const takesAll = choice.everywhere || (format.role === 'text' && !target.found);
  return takesAll
    ? [...places, ...others.map((mention) => placeAt(file, mention, 'follower', 'other mention'))]
    : [{ ...first, mentions: others }, ...places.slice(1)];
}
