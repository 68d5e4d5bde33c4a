import { spawnSync } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { commit, has, LAMP, type Project, project, released, repository } from '../support/project.ts';

const MONOREPO = {
  'package.json': '{ "private": true, "workspaces": ["kit/*"] }',
  'kit/a/package.json': '{ "name": "cord", "version": "1.0.0" }',
  'kit/b/package.json': '{ "name": "wick", "version": "2.0.0" }',
};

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
    await when('another');
    expect(screen()).toMatch(/● 1\.2\.0 +minor: 1 added \(suggested\)\n.*1\.1\.1 +patch: only fixes/);
    await when('another', 'Enter');
    await when('Write 1.2.0?');
    expect(screen()).toMatch(/2 files change[\s\S]*lamp\.fnl: 1\.1\.0 -> 1\.2\.0[\s\S]*\+\+\+ b\/lamp\.fnl/);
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

  test('the picker shows the pending entries, and offers to commit and tag', async () => {
    const it = repository(LAMP);
    const { when, screen } = terminal(it, 'bump');
    await when('another', 'Enter');
    expect(screen()).toMatch(/Pending[\s\S]*- A dimmer\./);
    await when('Commit and tag', 'Up', 'Up', 'Enter');
    await when('status 0');
    expect(screen()).toMatch(/`bump undo` takes it back\.\nstatus 0/);
    expect(it.sh('git describe; git status --porcelain').stdout).toBe('v1.2.0\n');
  });

  test('with nothing pending it offers drafts, and with a remote to push', async () => {
    const it = commit(released({ VERSION: '§\n' }), 'Add a dimmer', { 'a.c': '' });
    it.sh('git init -q --bare ../remote; git remote add origin ../remote');
    const { when, screen } = terminal(it, 'bump');
    await when('Use these as the notes?', 'Enter');
    expect(screen()).toContain('- Add a dimmer');
    await when('another', 'Enter');
    await when('push to origin', 'Up', 'Up', 'Enter');
    await when('status 0');
    expect(it.sh('git -C ../remote cat-file tag v2.4.1').stdout).toContain('- Add a dimmer');
  });

  test("the drafts may be edited in git's editor", async () => {
    const it = commit(released({ VERSION: '§\n', 'CHANGELOG.md': '## §\n' }), 'Add a dimmer', { 'a.c': '' });
    it.git('config', 'core.editor', 'f() { printf "Your words: "; read -r words; echo "- $words" >>"$1"; }; f');
    const { when } = terminal(it, 'bump');
    await when('Edit them first', 'Down', 'Enter');
    await when('Your words:', 'A shade too', 'Enter');
    await when('another', 'Enter');
    await when('Write 2.5.0?', 'Enter');
    await when('status 0');
    expect(it.bump('notes').stdout).toBe('### Added\n\n- Add a dimmer\n- A shade too\n');
  });

  test('in a repository, the last answer changes nothing', async () => {
    const it = repository(LAMP);
    const { when } = terminal(it, 'bump');
    await when('another', 'Enter');
    await when('Change nothing', 'Up', 'Enter');
    await when('status 1');
    expect(it.git('status', '--porcelain')).toBe('');
  });

  test('where only tags hold the version, it offers only to tag', async () => {
    const it = commit(released({ 'a.c': '' }), 'Add a dimmer', { 'b.c': '' });
    const { when, screen } = terminal(it, 'bump');
    await when('Use these as the notes?', 'Enter');
    await when('another', 'Enter');
    await when('Change nothing');
    expect(screen()).not.toMatch(/Commit|warning/);
    await when('Change nothing', 'Enter');
    await when('status 0');
    expect(it.git('tag', '--points-at', 'HEAD')).toBe('v2.4.1\n');
  });

  test('a run that takes long says what it is at, and that line goes', async () => {
    const it = repository(LAMP);
    // This git waits for as long as the file `busy` is there.
    it.sh(`mkdir ../slow; touch ../busy
      echo -e "#!/bin/sh\nwhile [ -e ../busy ]; do sleep 0.1; done; exec $(command -v git)" '"$@"' >../slow/git
      chmod +x ../slow/git`);
    const { when, screen } = terminal(it, 'PATH=$PWD/../slow:$PATH bump -m');
    await when('Reading the project and its history…');
    it.sh('rm ../busy');
    await when('status 0');
    expect(screen()).not.toContain('Reading');
  });

  test('it asks before it tags on a side branch', async () => {
    const it = repository(LAMP);
    it.git('checkout', '-qb', 'dimmer');
    const { when } = terminal(it, 'bump');
    await when('another', 'Enter');
    await when('Commit and tag', 'Up', 'Up', 'Enter');
    await when('Go on?', 'y');
    await when('status 0');
    expect(it.git('describe')).toBe('v1.2.0\n');
  });

  test("a monorepo's user chooses the packages", async () => {
    const it = project(MONOREPO);
    const { when } = terminal(it, 'bump');
    await when('wick 2.0.0', 'Down', 'Space', 'Enter');
    await when('Next version after 2.0.0', 'Enter');
    await when('Write 2.0.1?', 'Enter');
    await when('status 0');
    expect(it.bump('current', '--all').stdout).toBe('cord 1.0.0\nwick 2.0.1\n');
  });

  test("another tool's option is asked about", async () => {
    const it = project(LAMP);
    const { when } = terminal(it, 'bump -p --dry');
    await when('Go on?', 'Enter');
    await when('status 1');
    expect(it.files()).toEqual(LAMP);
  });

  test('a command can prompt, and SIGTERM stops what it started', async () => {
    const it = project(LAMP);
    const command = 'printf Word: >/dev/tty; read word </dev/tty; (sleep 60 & echo $! >../pid; kill $PPID; wait)';
    const { when } = terminal(it, `bump -p --exec '${command}'`);
    await when('Word:', 'lamp', 'Enter');
    await when('status 143');
    expect(it.sh('cut -d" " -f3 /proc/$(cat ../pid)/stat').stdout).toMatch(/^Z?\s*$/);
    expect(it.files()).toEqual(LAMP);
  });

  for (const [shell, start, setup] of [
    // A history file, written at hang-up, would race with the folder's removal.
    ['bash', 'HISTFILE= bash --norc', ''],
    ['zsh', 'zsh -f', 'autoload compinit; compinit -u; '],
  ] as const) {
    test.skipIf(!has(shell))(`${shell} completes commands, flags, values and files`, async () => {
      const { when } = terminal(project({ ...MONOREPO, 'old notes.md': '' }), start);
      await when('', `${setup}eval "$(bump completion ${shell})"; echo loaded-$?`, 'Enter');
      await when('loaded-0', 'bump ya', 'Tab');
      await when('bump yank', 'C-u', 'bump --dry', 'Tab', '--as fe', 'Tab', 'old', 'Tab');
      await when('bump --dry-run --as fennel old\\ notes.md', 'C-u', 'bump add sec', 'Tab');
      await when('bump add security', 'C-u', 'bump --package wi', 'Tab');
      await when('bump --package wick');
    });
  }
});

test.skipIf(!has('fish')).each([
  ['ya', 'yank'],
  ['--from-c', '--from-commits'],
  ['--package w', 'wick'],
  ['add sec', 'security'],
])('fish completes bump %s', (typed, word) => {
  const { stdout } = project(MONOREPO).sh(`fish -c 'bump completion fish | source; complete -C "bump ${typed}"'`);
  expect(stdout.split(/[\t\n]/)[0]).toBe(word);
});
