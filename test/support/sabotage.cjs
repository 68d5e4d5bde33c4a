// Preloaded into the command. At the Nth call of a file system function it sends a real signal, or fails the call.
// SABOTAGE is "renameSync 2 SIGKILL" or "fsyncSync 1 ENOSPC".
const fs = require('node:fs');

const [name, count, what] = process.env.SABOTAGE.split(' ');
const original = fs[name];
let calls = 0;
fs[name] = (...args) => {
  if (++calls !== Number(count)) return original(...args);
  if (!what.startsWith('SIG')) throw Object.assign(new Error(`${what}: sabotage, ${name}`), { code: what });
  process.kill(process.pid, what);
  return original(...args);
};
