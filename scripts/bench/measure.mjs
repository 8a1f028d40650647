import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fail, root } from '../shell.mjs';

export const commandLine = join(root, 'target/release/steplens');
export const timeCheck = [process.execPath, join(root, 'scripts/bench/time-check.mjs')];
export const nodeCheck = [process.execPath, join(root, 'scripts/bench/check-in-node.mjs')];

/** @typedef {{ seconds: number, megabytes: number }} Cost */

/** The CPU time, user and system, and the peak memory of a whole process. @param {string[]} command @returns {Cost} */
function once(command) {
  if (!existsSync('/usr/bin/time')) fail('the benchmark needs GNU time: apt-get install time');
  // The shell's clock has milliseconds, and GNU time has the memory.
  const script = 'TIMEFORMAT="cpu %3U %3S"; time /usr/bin/time -f "peak %M %x" "$@" > /dev/null';
  const { stderr } = spawnSync('bash', ['-c', script, 'bash', ...command], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
  const [, kibibytes, status, user, system] = /peak (\d+) (\d+)\ncpu (\S+) (\S+)\n$/.exec(stderr) ?? [];
  if (Number(status ?? 2) > 1 || /terminated by signal|Error/.test(stderr))
    fail(`${command.join(' ')} failed:\n${stderr}`);
  return { seconds: Number(user) + Number(system), megabytes: (Number(kibibytes) * 1024) / 1e6 };
}

/** The median cost of each command. They take turns, so that a busy moment falls on all. @param {string[][]} commands */
export function measure(commands, runs = 5) {
  const rounds = Array.from({ length: runs }, () => commands.map(once));
  return commands.map((_, number) => {
    /** @param {keyof Cost} key */
    const median = (key) =>
      rounds.map((round) => round[number]?.[key] ?? Number.NaN).sort((one, other) => one - other)[runs >> 1] ??
      Number.NaN;
    return { seconds: median('seconds'), megabytes: median('megabytes') };
  });
}

/** Prints a Markdown table. @param {string} title @param {string[]} columns @param {string[][]} rows */
export function table(title, columns, rows) {
  console.log(
    `\n${title}\n\n${[columns, columns.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`,
  );
}
