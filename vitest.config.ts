import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/announce-skips.ts"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
