/** The length of the YAML or TOML front matter, or 0. A file may also just start with a rule. */
export function frontMatterLength(text: string): number {
  const opening = /^(---|\+\+\+)[ \t]*(?=[\r\n](?:#.*(?!.)|[\r\n]){0,99}(?:["']?[\w-]+["']?[ \t]*[:=]|\1))/.exec(text);
  if (!opening) return 0;
  const closing = opening[1] === '---' ? /[\r\n](?:---|\.\.\.)[ \t]*$/m : /[\r\n]\+\+\+[ \t]*$/m;
  const match = closing.exec(text);
  return match ? match.index + match[0].length : 0;
}
