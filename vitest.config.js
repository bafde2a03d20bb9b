import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Browser and package tests need more than Node, and have commands of their own.
    exclude: process.env.TEST_EVERYTHING ? [] : ['test/browser/**', 'test/package/**'],
    env: { LOG_LEVEL: 'silent' },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
