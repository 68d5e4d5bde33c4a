import { BumpError, quote } from '../../error.ts';
import { shellWord } from '../../text/shell.ts';
import type { Invocation } from '../invocation.ts';
import { printResult } from '../output.ts';
import { COMMANDS, FILE_KINDS, FLAGS, type Flag, NEGATIONS } from '../vocabulary.ts';

const FLAG_WORDS = [...FLAGS.keys(), ...NEGATIONS, 'dev'].map((name) => `--${name}`).join(' ');
const COMMAND_WORDS = [...Object.keys(COMMANDS), 'major', 'minor', 'patch', 'help'].join(' ');
// Only a package's name needs a run of bump.
const PACKAGES = "bump current --all 2>/dev/null | cut -d' ' -f1";

/** What may follow a word. After the other flags with a value comes free text, and after anything else a file. */
const AFTER: Record<string, string> = {
  '--as': FILE_KINDS.join(' '),
  '-P|--prerelease': 'alpha beta rc',
  add: 'added changed deprecated removed fixed security',
  notes: 'unreleased',
  completion: 'bash zsh fish',
};
const FREE_TEXT = [...FLAGS]
  .flatMap(([name, { value }]) => (value && !/PATH|GLOB/.test(value) ? [`--${name}`] : []))
  .join('|');

const cases = (offer: (words: string) => string, packages: string): string =>
  [
    `    --package) ${packages}; return ;;`,
    ...Object.entries(AFTER).map(([word, words]) => `    ${word}) ${offer(words)}; return ;;`),
    `    ${FREE_TEXT}) return ;;`,
  ].join('\n');

function fishFlag([name, { short, value, help }]: [string, Flag]): string {
  const words =
    name === 'package' ? `(${PACKAGES})` : Object.entries(AFTER).find(([word]) => word.endsWith(`--${name}`))?.[1];
  const takes = value && (value === 'PATH' || value === 'GLOB' ? '-r' : '-x');
  return ['complete -c bump -l', name, short && `-s ${short}`, takes, words && `-a "${words}"`, `-d ${shellWord(help)}`]
    .filter(Boolean)
    .join(' ');
}

const SCRIPTS: Record<string, string> = {
  bash: `# In ~/.bashrc: eval "$(bump completion bash)"
_bump() {
  local word=\${COMP_WORDS[COMP_CWORD]} line
  COMPREPLY=()
  if [[ $word == -* ]]; then COMPREPLY=($(compgen -W '${FLAG_WORDS}' -- "$word")); return; fi
  case \${COMP_WORDS[COMP_CWORD - 1]} in
${cases((words) => `COMPREPLY=($(compgen -W '${words}' -- "$word"))`, `while IFS= read -r line; do [[ $line == "$word"* ]] && COMPREPLY+=("$line"); done < <(${PACKAGES})`)}
  esac
  if ((COMP_CWORD == 1)); then COMPREPLY=($(compgen -W '${COMMAND_WORDS}' -- "$word")); fi
  while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen -f -- "$word")
}
complete -o filenames -F _bump bump`,
  zsh: `#compdef bump
# In ~/.zshrc, after compinit: eval "$(bump completion zsh)"
_bump() {
  if [[ $PREFIX == -* ]]; then compadd -- ${FLAG_WORDS}; return; fi
  case \${words[CURRENT - 1]} in
${cases((words) => `compadd -- ${words}`, `compadd -- \${(f)"$(${PACKAGES})"}`)}
  esac
  if ((CURRENT == 2)); then compadd -- ${COMMAND_WORDS}; fi
  _files
}
if [[ \${funcstack[1]} == _bump ]]; then _bump "$@"; else compdef _bump bump; fi`,
  fish: [
    '# In ~/.config/fish/config.fish: bump completion fish | source',
    `complete -c bump -n __fish_use_subcommand -a '${COMMAND_WORDS}'`,
    ...Object.entries(AFTER).flatMap(([word, words]) =>
      word.startsWith('-') ? [] : `complete -c bump -f -n '__fish_seen_subcommand_from ${word}' -a '${words}'`,
    ),
    `complete -c bump ${[...NEGATIONS, 'dev'].map((name) => `-l ${name}`).join(' ')}`,
    ...[...FLAGS].map(fishFlag),
  ].join('\n'),
};

/** The script is static, so that pressing Tab seldom starts Node.js. */
export function completion({
  words: [shell = /(zsh|fish)$/.exec(process.env.SHELL ?? '')?.[0] ?? 'bash'],
}: Invocation): void {
  const script = Object.hasOwn(SCRIPTS, shell) ? SCRIPTS[shell] : undefined;
  if (script === undefined)
    throw new BumpError('usage', `there is no completion for ${quote(shell)}. Choose bash, zsh or fish.`);
  printResult(script);
}
