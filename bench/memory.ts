import { output } from "./measure.js";

/** Runs the command line, and gives its peak resident memory in bytes. */
export function peakMemoryOf(...args: string[]): number {
  const printed = output(process.execPath, "--require", "./bench/peak-memory.cjs", "dist/bin/armdb.cjs", ...args);
  return Number(printed.slice(printed.lastIndexOf("\n"))) * 1024;
}

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
