import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/setup.mjs';

const executablePath = findChromium();

export default defineConfig({
  testDir: 'tests/web',
  testMatch: '*.spec.js',
  // These need files from outside the project. .ci/run names their folder.
  testIgnore: process.env.ACCEPTANCE ? [] : ['acceptance.spec.js'],
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  use: { viewport: { width: 1280, height: 900 }, launchOptions: executablePath ? { executablePath } : {} },
});
