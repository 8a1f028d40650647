// The CPU time of one more run in a process whose code is already compiled. The process measures it itself, so that
// the swings of starting and compiling are not in the result.

import { execFileSync } from 'node:child_process';

const FLAG = '--warm';
const FIRST_RUNS = 2;
const TIMED_RUNS = 5;
const ROUNDS = 8;

/** For the measured process. With the flag, it prints the seconds of a warm run. @param {() => unknown} work */
export async function runOnceOrWarm(work) {
  if (!process.argv.includes(FLAG)) {
    await work();
    return;
  }
  for (let run = 0; run < FIRST_RUNS; run++) await work();
  const before = process.cpuUsage();
  for (let run = 0; run < TIMED_RUNS; run++) await work();
  // These cover all threads of the process.
  const { user, system } = process.cpuUsage(before);
  console.log((user + system) / 1e6 / TIMED_RUNS);
}

/** The mean for each command. They take turns, and each must call `runOnceOrWarm`. @param {string[][]} commands */
export function warmSeconds(commands) {
  /** @param {string[]} command */
  const once = ([program = '', ...rest]) => Number(execFileSync(program, [...rest, FLAG], { encoding: 'utf8' }));
  const rounds = Array.from({ length: ROUNDS }, () => commands.map(once));
  return commands.map((_, number) => rounds.reduce((sum, round) => sum + (round[number] ?? Number.NaN), 0) / ROUNDS);
}
