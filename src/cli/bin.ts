#!/usr/bin/env node
import { run } from './run.js';

const { argv, stdin, stdout, stderr } = process;
// A reader that has seen enough, as `head` has, must not stop the work halfway.
stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
process.exitCode = await run(argv.slice(2), { cwd: process.cwd(), stdin, stdout, stderr });
