// Preloaded into the command. At the Nth call of a file system function it sends a real signal, or fails the call.
// SABOTAGE is "renameSync 2 SIGKILL" or "fsyncSync 1 ENOSPC".
const fs = require('node:fs');

const [name, count, what] = process.env.SABOTAGE.split(' ');
const original = fs[name];
let calls = 0;
fs[name] = (...args) => {
  // The command's own scratch folders are not what is being tested.
  if (/\/bump-\w{6}\//.test(String(args[0])) || ++calls !== Number(count)) return original(...args);
  const error = Object.assign(new Error(`${what}: sabotage, ${name}`), { code: what });
  if (!name.endsWith('Sync')) return args.at(-1)(error);
  if (!what.startsWith('SIG')) throw error;
  process.kill(process.pid, what);
  return original(...args);
};
