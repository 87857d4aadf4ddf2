import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { runProgram } from "../../index.js";
import { seeded } from "../support/access.js";
import { armdb } from "../support/cli.js";
import { CODE, DATA, fullRelease, machineOn } from "../support/machine.js";
import { hasShared, shared } from "../support/shared.js";

/** X0 to X7 and Z0 to Z7 hold data, and X20 points to memory. */
const FORMS =
  `adds X, X, X; sbcs W, W, W; madd X, X, X, X; umulh X, X, X; sdiv X, X, X; udiv W, W, W; eor X, X, X, ror #N;
  asr X, X, X; ror W, W, W; csel X, X, X, lt; ccmp X, X, #5, hi; clz X, X; rbit X, X; extr X, X, X, #N; adr X, #N;
  str X, [x20, #N]; ldrsh X, [x20, #N]; ldp W, w9, [x20, #8]; ldaddal X, X, [x20]; crc32x W, W, X; mrs X, nzcv;
  msr tpidr_el0, X; mrs X, tpidr_el0; scvtf S, W; fmadd S, S, S, S; fcvtzs X, S; fcmp S, S; mul V.8h, V.8h, V.8h;
  dup Z.d, X; sqadd Z.h, Z.h, Z.h; whilelo p1.s, W, W; st1w {Z.s}, p1, [x20]; ld1w {Z.s}, p1/z, [x20]; b.mi #8; tbz W, #3, #8`.split(
    /;\s*/,
  );

function seededLines(next: () => number, count: number) {
  return Array.from({ length: count }, () =>
    (FORMS[next() % FORMS.length] ?? "").replace(/[XWSVZN]/g, (letter) =>
      letter === "N" ? String(8 * (next() % 8)) : letter.toLowerCase() + (next() % 8),
    ),
  );
}

describe.skipIf(!hasShared)("running programs on A64 2025-09 with SysReg 2025-03", () => {
  const held = fullRelease();

  it.each([
    ["integer", "128", "67f95387d523f9a0"],
    ["widen", "128", "ee63fce514813af1"],
    ["widen", "256", "ee63fce514813af1"],
    ["widen", "512", "ee63fce514813af1"],
  ])("%s.elf at %s bits prints QEMU's result", (name, vl, result) => {
    const { stdout, status } = armdb(["--db", held.path, "run", shared(`programs/${name}.elf`), "--vl", vl]);
    expect([stdout, status]).toEqual([`${result}\n`, 0]);
  });

  it.each([0, 1, 37, 1001])("stops a program after exactly %i instructions, where tracing does", (limit) => {
    const elf = readFileSync(shared("programs/integer.elf"));
    let traced = 0;
    const [fast, slow] = [
      runProgram(held.db, elf, { limit }),
      runProgram(held.db, elf, { limit, trace: () => traced++ }),
    ];
    expect([fast.outcome, fast.steps, slow.steps, traced]).toEqual(["limit", limit, limit, limit]);
    expect([fast.machine.pc, fast.machine.changesSince(slow.machine.snapshot())]).toEqual([slow.machine.pc, {}]);
  });

  it.each([128, 256, 512])("agrees with stepping at %i bits when an all-active predicate changes in a loop", (vl) => {
    const [fast, slow] = [true, false].map((runs) => {
      const { machine, load } = machineOn(held.db, { vl });
      const body = ["add z0.s, p0/m, z0.s, z1.s", "st1w {z0.s}, p0, [x20, x0, lsl #2]", "incp x3, p0.s", "incw x0"];
      const turn = ["brkb p1.b, p0/z, p2.b", "whilelo p0.s, x0, x1", "b.mi #-24"];
      load(["mov x1, #37", "mov z1.s, #3", "ptrue p0.s", ...body, ...turn, "svc #0"]);
      machine.set("X20", DATA);
      const before = machine.snapshot();
      if (runs) machine.run();
      else while (machine.step().outcome === "ok");
      const stored = new Uint8Array(256);
      machine.memory.read(DATA, stored);
      return { registers: machine.changesSince(before), stored };
    });
    expect(fast?.registers.X3).toBe(37n);
    expect(fast).toEqual(slow);
  });

  it("keeps to a limit inside a loop", () => {
    const { machine, load, get } = machineOn(held.db);
    load(["add x0, x0, #1", "add x1, x1, #1", "b #-8"]);
    let total = 0;
    for (const limit of [1, 1, 2, 3, 7, 49_999, 50_000, 150_001]) {
      expect(machine.run(limit)).toMatchObject({ outcome: "ok", steps: limit });
      total += limit;
      const counts = [total + 2, total + 1].map((steps) => BigInt(Math.floor(steps / 3)));
      expect(get("X0", "X1", "PC")).toEqual([...counts, CODE + BigInt(4 * (total % 3))]);
    }
  });

  it("stops at the instruction that faults in a loop", () => {
    const { machine, load, get } = machineOn(held.db, {}, { X0: DATA });
    load(["add x1, x1, #1", "str x1, [x0], #8", "add x2, x2, #1", "b #-12"]);
    expect(machine.run()).toMatchObject({ outcome: "fault", address: DATA + 4096n, steps: 4 * 512 + 2 });
    expect(get("PC", "X0", "X1", "X2")).toEqual([CODE + 4n, DATA + 4096n, 513n, 512n]);
  });

  it("runs an instruction that the program wrote, after IC IVAU", () => {
    const { machine, load, get } = machineOn(held.db, {}, { X1: CODE, X2: 0x91040000, X3: 200 });
    // X2 is `add x0, x0, #256`, and replaces the first instruction when 100 rounds are left.
    load([
      "add x0, x0, #1",
      "sub x3, x3, #1",
      "cmp x3, #100",
      "b.ne #16",
      "str w2, [x1]",
      "ic ivau, x1",
      "isb",
      "cbnz x3, #-28",
      "svc #0",
    ]);
    expect(machine.run(10_000)).toMatchObject({ outcome: "trap", ec: 0x15 });
    expect(get("X0")).toEqual([100n + 100n * 256n]);
  });

  it.each([1, 2, 3, 4, 5, 6].flatMap((seed) => [1, 150].map((rounds) => [seed, rounds] as const)))(
    "agrees with stepping, on seed %i for %i rounds",
    (seed, rounds) => {
      const next = seeded(seed * 7919 + rounds);
      const lines = [...seededLines(next, 30), "nop", "sub x21, x21, #1", "cbnz x21, #-128", "svc #0"];
      const values = Object.fromEntries(
        [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [`X${n}`, (BigInt(next()) << 32n) | BigInt(next())]),
      );
      const prepared = () => machineOn(held.db, { vl: 256 }, { ...values, X20: DATA, X21: rounds });
      const [fast, slow] = [prepared(), prepared()];
      for (const { load } of [fast, slow]) load(lines);
      let steps = 1;
      while (slow.machine.step().outcome === "ok") steps++;
      expect(fast.machine.run()).toMatchObject({ outcome: "trap", ec: 0x15, steps });
      expect(fast.machine.changesSince(slow.machine.snapshot()), lines.join("\n")).toEqual({});
      expect([fast.machine.pc, fast.data]).toEqual([slow.machine.pc, slow.data]);
    },
  );

  describe("exec --batch", () => {
    const answers = (...lines: unknown[]) => {
      const input = lines.map((line) => `${typeof line === "string" ? line : JSON.stringify(line)}\n`).join("");
      const { stdout } = armdb(["--db", held.path, "exec", "--batch"], { input });
      return stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
    };
    const [STORE, NOP] = [{ word: "0xf8008420" }, { word: "0xd503201f" }];
    const memory = [{ address: "0x1000", bytes: "0000ff0000000000" }];

    it("answers faults and traps, and keeps requests apart", () => {
      const at = (X1: string) => ({ state: { registers: { X0: "0x1ff0203", X1 } } });
      const [first, again, ...rest] = answers(
        { memory },
        at("0x1000"),
        STORE,
        STORE,
        at("0x1001"),
        STORE,
        { word: "0xd4000001" },
        { word: "0x00000000" },
      );
      expect(first).toMatchObject({ outcome: "ok", registers: { X1: "0x1008" } });
      expect(first.memory).toEqual([
        { address: "0x1000", bytes: "0302" },
        { address: "0x1003", bytes: "01" },
      ]);
      expect(again).toEqual(first);
      expect(rest).toMatchObject([
        { outcome: "fault", address: "0x1001", access: "write", memory: [] },
        { outcome: "trap", el: 1, ec: "0x15" },
        { outcome: "undefined" },
      ]);
    });

    it("answers a wrong request with an error, and goes on", () => {
      const wrong = ["{", "[]", {}, { word: "zz" }, { word: "0x100000000" }, { word: -1 }];
      expect(answers(...wrong, NOP).map(({ outcome }) => outcome)).toEqual([...wrong.map(() => "error"), "ok"]);
    });

    it("answers with an error while the state or the memory is wrong", () => {
      const states = [
        { vl: 100 },
        { el: 4 },
        { registers: { X31: "0x0" } },
        { registers: { P0: "0x10000" } },
        { registers: { NOTHING_EL1: "0x0" } },
        { choices: { UNKNOWN: null } },
        { choices: { UNKNOWN: "twos" } },
        { choices: { "Number of breakpoints": "many" } },
        { el: 2, features: ["FEAT_AA64"] },
      ];
      const regions = [3, [{ address: "0x0", bytes: "f" }], [...memory, ...memory]];
      const wrong = [...states.map((state) => ({ state })), ...regions.map((given) => ({ memory: given }))];
      const outcomes = answers(...wrong.flatMap((line) => [line, NOP, { state: {} }, { memory }, NOP]));
      expect(outcomes.map(({ outcome }) => outcome)).toEqual(wrong.flatMap(() => ["error", "ok"]));
    });
  });
});
