import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fail, root } from '../shell.mjs';

export const commandLine = join(root, 'target/release/steplens');
export const timeCheck = [process.execPath, join(root, 'scripts/bench/time-check.mjs')];
export const nodeCheck = [process.execPath, join(root, 'scripts/bench/check-in-node.mjs')];

const RUNS = 15;

/** @typedef {{ seconds: number, wallSeconds: number, megabytes: number }} Cost */

/** The CPU time (user and system), the wall time and the peak memory of a whole process. @param {string[]} command @returns {Cost} */
function once(command) {
  if (!existsSync('/usr/bin/time')) fail('the benchmark needs GNU time: apt-get install time');
  // The shell's clock has milliseconds, and GNU time has the memory.
  const script = 'TIMEFORMAT="cpu %3U %3S %3R"; time /usr/bin/time -f "peak %M %x" "$@" > /dev/null';
  const { stderr } = spawnSync('bash', ['-c', script, 'bash', ...command], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
  const [, kibibytes, status, user, system, wall] = /peak (\d+) (\d+)\ncpu (\S+) (\S+) (\S+)\n$/.exec(stderr) ?? [];
  if (Number(status ?? 2) > 1 || /terminated by signal|Error/.test(stderr))
    fail(`${command.join(' ')} failed:\n${stderr}`);
  return {
    seconds: Number(user) + Number(system),
    wallSeconds: Number(wall),
    megabytes: (Number(kibibytes) * 1024) / 1e6,
  };
}

/**
 * The mean cost of each command. The commands take turns, so that a busy period slows all of them.
 * Medians would mislead: one command's could come from a fast period, and another's from a slow one.
 * @param {string[][]} commands @param {number} [runs] fewer for slow commands @returns {Cost[]}
 */
export function measure(commands, runs = RUNS) {
  const rounds = Array.from({ length: runs }, () => commands.map(once));
  return commands.map((_, number) => {
    /** @param {keyof Cost} key */
    const mean = (key) => rounds.reduce((sum, round) => sum + (round[number]?.[key] ?? Number.NaN), 0) / runs;
    return { seconds: mean('seconds'), wallSeconds: mean('wallSeconds'), megabytes: mean('megabytes') };
  });
}

/** @param {number} ratio */
export const times = (ratio) => `${ratio.toFixed(1)} ×`;

/** Prints a Markdown table. @param {string} title @param {string[]} columns @param {string[][]} rows */
export function table(title, columns, rows) {
  console.log(
    `\n${title}\n\n${[columns, columns.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`,
  );
}
