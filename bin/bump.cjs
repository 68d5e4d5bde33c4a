#!/usr/bin/env node
const { main } = require('./load.cjs').load('./main.cjs');

main(process.argv.slice(2), () => require('../package.json').version).then((status) => {
  process.exitCode = status;
});
