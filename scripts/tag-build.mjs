// Moves the tag that `bump --tag` has just made to a commit on top of HEAD that also holds the built command. The
// Action then has nothing to install, and main holds no built files. Run it before the tag is pushed.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const git = (args, options) => execFileSync('git', args, { encoding: 'utf8', ...options }).trim();
const tag = `v${JSON.parse(readFileSync('package.json', 'utf8')).version}`;

function stop(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

if (!git(['tag', '--points-at', 'HEAD']).split('\n').includes(tag))
  stop(`HEAD does not have the tag ${tag}. Release with \`bump --tag\` first.`);
if (git(['status', '--porcelain']) !== '')
  stop('there are uncommitted files, which would go into the build. Stash them.');
execFileSync(process.execPath, ['scripts/setup.mjs'], { stdio: 'inherit' });

// An index of its own leaves the checkout as it is.
const scratch = mkdtempSync(join(tmpdir(), 'bump-tag-'));
const env = { ...process.env, GIT_INDEX_FILE: join(scratch, 'index') };
git(['read-tree', 'HEAD'], { env });
git(['add', '--force', 'dist/cli'], { env });
const tree = git(['write-tree'], { env });
rmSync(scratch, { recursive: true });

const commit = git(['commit-tree', tree, '-p', 'HEAD', '-m', git(['log', '-1', '--format=%s'])]);
const notes = git(['tag', '--list', '--format=%(contents:subject)%0a%0a%(contents:body)', tag]);
git(['tag', '--force', '--annotate', '--cleanup=verbatim', '--file=-', tag, commit], { input: `${notes}\n` });
console.log(`${tag} now holds the built command. Publish it with: git push --atomic origin HEAD ${tag}`);
