// npm test

import { installChromium, installLinters } from './setup.mjs';
import { announce, run, runTool } from './shell.mjs';

await import('./build.mjs');
installLinters();
installChromium();

announce('lint and types');
run('cargo', ['fmt', '--all', '--check']);
run('cargo', ['clippy', '--locked', '--all-targets', '--all-features', '--', '--deny', 'warnings']);
run('cargo', ['fmt', '--check', '--manifest-path', '.fuzz/Cargo.toml']);
run('cargo', [
  'clippy',
  '--locked',
  '--manifest-path',
  '.fuzz/Cargo.toml',
  '--no-default-features',
  '--target-dir',
  'target',
  '--',
  '--deny',
  'warnings',
]);
runTool('@biomejs/biome/bin/biome', ['ci', '--error-on-warnings', '--colors=off']);
runTool('typescript/bin/tsc', ['--project', 'www']);
runTool('typescript/bin/tsc', ['--project', 'scripts']);

announce('Rust tests');
run('cargo', ['test', '--locked']);

announce('unit tests of the page and the scripts');
runTool('vitest/vitest.mjs', ['run']);

announce('browser and Node tests');
runTool('@playwright/test/cli.js', ['test']);
