import { spawnSync } from "node:child_process";

export interface Figure {
  readonly work: string;
  readonly baseline: string;
  /** Seconds for armdb, and for the baseline. */
  readonly times: readonly [own: number, baseline: number];
  /** The most that armdb's time may be, as a multiple of the baseline's. */
  readonly reach: number;
  readonly note?: string;
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] as number;

function secondsOf(action: () => unknown): number {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}

/** The median times of two actions. They take turns, so that both meet the same load. */
export function race(rounds: number, own: () => unknown, baseline: () => unknown): [number, number] {
  own();
  baseline();
  const pairs = Array.from({ length: rounds }, () => [secondsOf(own), secondsOf(baseline)] as const);
  return [median(pairs.map(([time]) => time)), median(pairs.map(([, time]) => time))];
}

/** Runs a process and gives its output. Node's own variables are left out: extra certificates alone double its start-up. */
export function output(command: string, ...args: string[]): string {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));
  const { status, stdout, stderr, error } = spawnSync(command, args, { env, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")}: ${error?.message ?? stderr}`);
  return stdout;
}

export const armdb = (...args: string[]): string => output(process.execPath, "dist/bin/armdb.cjs", ...args);
