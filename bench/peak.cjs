// Preloaded to report a process's peak memory, in kB, on descriptor 3.
const fs = require('node:fs');

process.on('exit', () => {
  // On Linux, maxRSS starts from the parent's, so the kernel's own figure for this program is the true one.
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  fs.writeSync(3, /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
});
