import { spawnSync } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { has, LAMP, type Project, project } from '../support/project.ts';

/** A real terminal in which a command runs. */
function terminal({ home, path, env }: Project, command: string) {
  const tmux = (...args: string[]): string =>
    spawnSync('tmux', ['-u', '-S', `${home}/tmux`, ...args], { cwd: path, env, encoding: 'utf8' }).stdout;
  tmux('new-session', '-d', '-x', '120', '-y', '60', 'bash', '-c', `${command}; echo "status $?"; sleep 60`);
  onTestFinished(() => void tmux('kill-server'));
  const screen = (...flags: string[]): string => tmux('capture-pane', '-p', ...flags);
  return {
    screen,
    /** Waits until the screen shows the text, and then presses the keys. */
    async when(text: string, ...keys: string[]): Promise<void> {
      await expect.poll(screen, { timeout: 20_000 }).toContain(text);
      if (keys.length > 0) tmux('send-keys', ...keys);
    },
  };
}

describe.skipIf(!has('tmux'))('in a terminal', () => {
  test('bare bump suggests a version, shows the diff in colour and writes it', async () => {
    const it = project(LAMP);
    const { when, screen } = terminal(it, 'bump');
    await when('● 1.2.0 (suggested, because the changelog has entries under "Added")', 'Enter');
    await when('Write 1.2.0?');
    expect(screen('-e')).toContain('\x1b[32m+(local version :1.2.0)');
    expect(it.files()).toEqual(LAMP);
    await when('Write 1.2.0?', 'Enter');
    await when('status 0');
    expect(it.bump('current').stdout).toBe('1.2.0\n');
  });

  test('a version may be typed, and NO_COLOR is honoured', async () => {
    const it = project(LAMP);
    const { when, screen } = terminal(it, 'NO_COLOR=1 bump');
    await when('another', 'Up', 'Enter');
    await when('◆  Version', '3.0', 'Enter');
    await when('Write it like 1.2.3', '.0', 'Enter');
    await when('Write 3.0.0?', 'Enter');
    await when('status 0');
    expect(screen('-e')).not.toContain('\x1b[3');
    expect(it.bump('current').stdout).toBe('3.0.0\n');
  });

  test.each([
    ['the list', undefined, 'C-c'],
    ['the confirmation', 'Write 1.2.0?', 'n'],
    ['the confirmation', 'Write 1.2.0?', 'Escape'],
  ])('cancelling at %s changes nothing', async (_, prompt, key) => {
    const it = project(LAMP);
    const { when } = terminal(it, 'bump');
    await when('another', prompt ? 'Enter' : key);
    if (prompt) await when(prompt, key);
    await when('status 1');
    expect(it.files()).toEqual(LAMP);
  });

  for (const [shell, start, setup] of [
    // A history file, written at hang-up, would race with the folder's removal.
    ['bash', 'HISTFILE= bash --norc', ''],
    ['zsh', 'zsh -f', 'autoload compinit; compinit -u; '],
  ] as const) {
    test.skipIf(!has(shell))(`${shell} completes commands, flags, values and files`, async () => {
      const { when } = terminal(project({ ...LAMP, 'old notes.md': '' }), start);
      await when('', `${setup}eval "$(bump completion ${shell})"; echo loaded-$?`, 'Enter');
      await when('loaded-0', 'bump ya', 'Tab');
      await when('bump yank', 'C-u', 'bump --dry', 'Tab', '--as fe', 'Tab', 'old', 'Tab');
      await when('bump --dry-run --as fennel old\\ notes.md', 'C-u', 'bump add sec', 'Tab');
      await when('bump add security');
    });
  }
});
