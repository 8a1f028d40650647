import { join } from 'node:path';
import { normalizePath } from 'vite';
import { startDevServer } from '../../scripts/dev-server.mjs';
import { root } from '../../scripts/shell.mjs';
import { expect, test } from './support.js';

test('npm run dev checks a file, keeps it open when a style changes, and reloads for a script', async ({ page }) => {
  const server = await startDevServer();
  const pretendSaved = (path) => server.watcher.emit('change', normalizePath(join(root, path)));
  try {
    await page.goto(server.resolvedUrls.local[0]);
    await page.getByText('A file sent alone').click();
    await expect(page.locator('.verdict')).toContainText('Valid');

    const updated = page.waitForEvent('console', (message) => message.text().includes('hot updated'));
    pretendSaved('www/styles/frame.css');
    await updated;
    await expect(page.locator('.verdict')).toContainText('Valid');

    pretendSaved('www/core/worker.ts');
    await expect(page.getByText('A file sent alone')).toBeVisible();
  } finally {
    await server.close();
  }
});
