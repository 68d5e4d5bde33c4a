import { BumpError, quote } from '../../error.ts';
import type { Invocation } from '../invocation.ts';
import { printResult } from '../output.ts';
import { COMMANDS, FILE_KINDS, FLAGS } from '../vocabulary.ts';

const FLAG_WORDS = [...FLAGS.keys(), 'no-unreleased', 'dev'].map((name) => `--${name}`).join(' ');
const COMMAND_WORDS = Object.keys(COMMANDS).join(' ');

/** What may follow a word. After the other flags with a value comes free text, and after anything else a file. */
const AFTER: Record<string, string> = {
  '--as': FILE_KINDS.join(' '),
  '-P|--prerelease': 'alpha beta rc',
  add: 'added changed deprecated removed fixed security',
  notes: 'unreleased',
  completion: 'bash zsh',
};
const FREE_TEXT = [...FLAGS].flatMap(([name, { value }]) => (value && value !== 'PATH' ? [`--${name}`] : [])).join('|');

const cases = (offer: (words: string) => string): string =>
  [
    ...Object.entries(AFTER).map(([word, words]) => `    ${word}) ${offer(words)}; return ;;`),
    `    ${FREE_TEXT}) return ;;`,
  ].join('\n');

const SCRIPTS: Record<string, string> = {
  bash: `# In ~/.bashrc: eval "$(bump completion bash)"
_bump() {
  local word=\${COMP_WORDS[COMP_CWORD]} line
  COMPREPLY=()
  if [[ $word == -* ]]; then COMPREPLY=($(compgen -W '${FLAG_WORDS}' -- "$word")); return; fi
  case \${COMP_WORDS[COMP_CWORD - 1]} in
${cases((words) => `COMPREPLY=($(compgen -W '${words}' -- "$word"))`)}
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
${cases((words) => `compadd -- ${words}`)}
  esac
  if ((CURRENT == 2)); then compadd -- ${COMMAND_WORDS}; fi
  _files
}
if [[ \${funcstack[1]} == _bump ]]; then _bump "$@"; else compdef _bump bump; fi`,
};

/** The script is static, so that pressing Tab never starts Node.js. */
export function completion({ words: [shell = process.env.SHELL?.endsWith('zsh') ? 'zsh' : 'bash'] }: Invocation): void {
  const script = Object.hasOwn(SCRIPTS, shell) ? SCRIPTS[shell] : undefined;
  if (script === undefined)
    throw new BumpError('usage', `there is no completion for ${quote(shell)}. Choose bash or zsh.`);
  printResult(script);
}
