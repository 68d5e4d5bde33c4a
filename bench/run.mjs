// npm run bench -- [speed] [growth] [limits] [--rounds N] [--only NAME]
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { GROWTH, refusals, SPEED } from './jobs.mjs';
import { measure } from './measure.mjs';

const options = {
  rounds: { type: 'string', default: '31' },
  only: { type: 'string', default: '' },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const rounds = Number(values.rounds);
const isChosen = ({ name }) => new RegExp(values.only).test(name);

function table(head, rows) {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${lines.join('\n')}`);
}

/** Shows a bound, and fails the run if the value passes it. */
function within(value, most) {
  if (value > most) process.exitCode = 1;
  return most === undefined ? '' : `${most}${value > most ? ' MISSED' : ''}`;
}

const PARTS = {
  speed() {
    const peers = new URL('peers', import.meta.url);
    if (!existsSync(new URL('peers/node_modules', import.meta.url))) {
      execSync('npm ci --ignore-scripts --prefix .', { cwd: peers, stdio: ['ignore', 2, 2] });
    }
    const [empty, ...results] = measure([{ command: 'empty', done: () => true }, ...SPEED.filter(isChosen)], rounds);
    console.log(`An empty script: ${empty.time.toFixed(0)} ms, ${empty.peak.toFixed(0)} MB.`);
    const row = (job) => {
      const peer = (program, name = job.name) =>
        results.find((it) => it.name === name && it.command.startsWith(`${program} `)).time;
      const most = job.most && Math.round(job.most({ peer, empty: empty.time }));
      const peak = job.peak ? job.peak.toFixed(0) : '';
      return [job.name, `\`${job.command}\``, job.time.toFixed(0), peak, within(Math.round(job.time), most)];
    };
    table(['Job', 'Command', 'ms', 'Peak MB', 'At most'], results.map(row));
  },
  growth() {
    const row = (job) => {
      const [small, large] = measure(
        [1, 10].map((size) => ({ ...job, files: job.files?.(size), history: job.history?.bind(null, size) })),
        Math.ceil(rounds / 6),
      );
      const megabytes = Object.values(large.files ?? {}).join('').length / 1e6;
      const factor = large.time / small.time;
      return [
        megabytes < 0.5 ? job.name : `${job.name}, ${megabytes.toFixed(1)} MB`,
        `\`${job.command}\``,
        large.time.toFixed(0),
        large.peak.toFixed(0),
        factor.toFixed(1),
        within(factor, 12),
      ];
    };
    table(['Input', 'Command', 'ms', 'Peak MB', 'Times a tenth of it', 'At most'], GROWTH.filter(isChosen).map(row));
  },
  limits() {
    const row = ({ name, command, time, peak }) => [
      name,
      `\`${command}\``,
      time.toFixed(0),
      peak.toFixed(0),
      within(time, 1000),
    ];
    table(['Past the limit', 'Command', 'ms', 'Peak MB', 'At most'], measure(refusals(), 3).map(row));
  },
};

console.log(`Node.js ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}, ${rounds} rounds.`);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) PARTS[name]();
