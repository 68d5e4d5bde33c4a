/** What the words of a line say, with no regard to history. */

const plain = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();

/** `@kit/Lamp-JS` → `kit`, `lamp` and `js`. */
export const wordsInName = (text: string): string[] => plain(text).split(' ');

/** Matches any of these names as a word of its own. `lamp-shade` is not `lamp`, but `lamp-1.2.0` is. */
export function namePattern(names: readonly string[]): RegExp {
  const words = names.map(plain).filter((name) => name.length > 1);
  const either = words.map((it) => it.replaceAll(' ', '[^a-z\\d]?')).join('|') || '(?!)';
  return new RegExp(`(?<![a-z\\d]|[a-z]-)(?:${either})(?![a-z\\d]|-(?!v?\\d|version)[a-z])`, 'i');
}

const KEY_WORD = /<\/?\w+>|\b(?:version|rev|ref|tag|from|v)\b/gi;

/** Whether a line says so little that only the one above tells it from others, as `<version>1.2.0</version>` does. */
export const isTerse = (text: string): boolean => !/[a-z]{2}/i.test(text.replace(KEY_WORD, ''));

const QUOTE = `[ubr]?["'\`]`;
// `#define LAMP_VERSION "`, `<version>`, `lamp_version := "` and `version_info = (`.
const DECLARATION = new RegExp(
  `(?:(?:#\\s*define\\s+|\\bset\\s*\\(\\s*|\\(def\\w*\\s+)(?<macro>[\\w*-]*version[\\w*-]*)\\s+|<(?<tag>\\w*version)>|(?<key>[\\w-]*version[\\w-]*|vsn|^release)["'\`]?\\]?(?:\\s*:\\s*[\\w&' ]+|\\s+string|\\[\\])?\\s*(?:[:?]?=>?|<-|:|(?<=vsn),)\\s*)[@([{]? ?(?:${QUOTE}(?:[\\w.-]+[ /])?)?v?$`,
  'i',
);
const OF_ANOTHER =
  /since|deprecat|added|changed|removed|min(?!or)|max|requir|compat|prev|last|old|base|support|api|schema|spec|proto|format|stable|latest/i;
const OWN_NAME =
  /^((project|package|pkg|app|lib|library|module|plugin|sdk|current|display) ?)?(version|vsn|release)( ?(name|string|str|number|info))?$/;

/** The name that a line declares a version under, unless that is plainly another thing's, as `API_VERSION` is. */
export function declaredName(before: string, project: RegExp): string | undefined {
  const { key, macro, tag } =
    (/version|vsn|^release/i.test(before) && DECLARATION.exec(before.slice(-80))?.groups) || {};
  const name = key ?? macro ?? tag;
  return name === undefined || OF_ANOTHER.test(name.replace(/version/i, ' ').replace(project, '')) ? undefined : name;
}

/** Whether a declared name is the project's own version, and not `WICK_VERSION`. */
export const isOwnName = (name: string, project: RegExp): boolean =>
  OWN_NAME.test(plain(name)) || project.test(name.replace(/version/i, ' '));

// `sha256 "9f86d0…"`, `"integrity": "sha512-z4PhNX…"`, or any forty hexadecimal digits.
export const CHECKSUM =
  /\b[\da-f]{40,}\b|\b(?:sha-?(?:1|256|512)|h1)[-:=][\w+/]{20}|\b(?:sha\d+(?:sums?)?|checksum|integrity|md5sums?)\b["']?\s*[:=( ]\s*\(?["']?[\w+/-]{20}/i;

// A hash that is another thing's: `FROM wick@sha256:9f86d0…`, `uses: kit/wick@9f86d0…` and `…/commit/9f86d0…`.
const OTHERS_HASH = /(?<=[a-z])@(?:sha256:)?[\da-f]{40,}|\/(?:commits?|blob|tree|raw|compare)\/[\da-f.]{40,}/gi;

/** The checksums in a text that may be of what the project publishes. */
export const checksumsIn = (text: string): string[] =>
  text.replace(OTHERS_HASH, '').match(new RegExp(CHECKSUM, 'gi')) ?? [];
