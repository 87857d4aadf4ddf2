import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { moveOf } from "../../codegen/assembly.js";
import { compileDisassembler, type Database, diff, generate, open, placedFields, planOf } from "../../index.js";
import { built } from "../support/built.js";
import { temporaryFolder } from "../support/cli.js";
import { disagreements, featureFlags, readSysreg, run, STRICT } from "../support/generated.js";
import { databaseOf, hasShared } from "../support/shared.js";

describe.skipIf(!hasShared)("generated code for SysReg 2025-03 and A64 2025-09", () => {
  const folder = temporaryFolder(afterAll);
  let db: Database;
  beforeAll(async () => {
    db = open(await databaseOf("a64_2025", "sysreg2025"));
    writeFileSync(join(folder, "all.h"), generate(db, "c", { instructions: true, prose: true }));
    writeFileSync(join(folder, "use.c"), '#include "all.h"\n');
  });

  it("skips no register, and no place of a field", () => {
    const { registers } = planOf(db);
    expect(registers).toHaveLength(1694);
    const placeOf = ({ name, mask }) => `${name} ${mask}`;
    const missing = registers.flatMap(({ id, register, fields }) => {
      const planned = new Set(fields.map(({ field }) => placeOf(field)));
      const named = placedFields(register.layouts).filter(({ field }) => field.name !== undefined);
      return named.flatMap(({ field }) => (planned.has(placeOf(field)) ? [] : `${id}.${field.name}`));
    });
    expect(missing).toEqual([]);
  });

  it("names EL1PCTEN by layout, and BADDR, which another layout has as a slice", () => {
    const header = generate(db, "c", { names: ["CNTHCTL_EL2", "TTBR0_EL1"] });
    expect(header.match(/\w+(EL1PCTEN|EVNTI)_SHIFT.*|\w+BADDR\w*_WIDTH.*/g)).toEqual([
      "CNTHCTL_EL2_ELIsInHost_EL1PCTEN_SHIFT 10",
      "CNTHCTL_EL2_EVNTI_SHIFT 4",
      "CNTHCTL_EL2_NOT_ELIsInHost_EL1PCTEN_SHIFT 0",
      "TTBR0_EL1_D128_1_BADDR_WIDTH 51",
      "TTBR0_EL1_BADDR_47_1_WIDTH 47",
    ]);
  });

  it.each([
    "gcc -std=c89 -pedantic -Wno-long-long",
    "g++ -x c++",
    "aarch64-linux-gnu-gcc",
    "aarch64-linux-gnu-g++ -x c++",
    "aarch64-linux-gnu-gcc -x assembler-with-cpp",
  ])("compiles with %s", (line) => {
    const [command = "", ...flags] = line.split(" ");
    expect(run(folder, command, ...flags, ...STRICT, "-ffreestanding", "-nostdinc", "-c", "use.c")).toBe("");
  });

  it("assembles each access function, for Armv8.0, to a word that disassembles as its accessor", () => {
    const accessors = planOf(db, { executionState: "AArch64" }).registers.flatMap((register) => register.accessors);
    const table = accessors.map((each) => `(void (*)(void))${moveOf(each).name}`).join(",\n");
    writeFileSync(join(folder, "table.c"), `#include "all.h"\nvoid (*const all[])(void) = {${table}};`);
    run(folder, "aarch64-linux-gnu-gcc", ...STRICT, "-O2", "-march=armv8-a", "-c", "table.c");
    const listing = run(folder, "aarch64-linux-gnu-objdump", "-d", "table.o");
    const words = new Map(
      listing
        .split("\n\n")
        .map((text) => [
          /<(\w+)>:/.exec(text)?.[1],
          Number.parseInt(/\td5[0-7]\w{5}/.exec(text.replace(/.*nop/g, ""))?.[0] ?? "", 16),
        ]),
    );
    const disassembler = compileDisassembler(db);
    const wrong = accessors.flatMap((planned) => {
      const [{ instruction, name }, word] = [planned.accessor, words.get(moveOf(planned).name) ?? 0];
      const text = disassembler.text(word) ?? "";
      // Some encodings have two names, such as ICC_PMR_EL1 and ICV_PMR_EL1.
      const names = db.accessorsAt(planned.accessor, instruction).map((other) => other.name.toLowerCase());
      const [mnemonic, ...operands] = text.split(/[ ,]+/);
      const isRight =
        mnemonic === instruction.toLowerCase() &&
        (name === instruction || operands.some((each) => names.includes(each)));
      return isRight ? [] : `${instruction} ${name}: ${text}`;
    });
    const concrete = db.accessors().filter((each) => each.op0 !== undefined && each.crm !== undefined);
    expect(accessors).toHaveLength(concrete.filter(({ instruction }) => instruction !== "MSRimmediate").length);
    expect(wrong).toEqual([]);
  });

  it("writes AArch32's moves as LLVM assembles them", () => {
    const accessors = planOf(db, { executionState: "AArch32" }).registers.flatMap((register) => register.accessors);
    writeFileSync(join(folder, "a32.s"), accessors.map((each) => moveOf(each).text("r0", "r1")).join("\n"));
    run(folder, "llvm-mc-22", "-triple=armv7a", "-filetype=obj", "a32.s", "-o", "a32.o");
    run(folder, "llvm-objcopy-22", "-O", "binary", "--only-section=.text", "a32.o", "a32.bin");
    const code = readFileSync(join(folder, "a32.bin"));
    const expected = accessors.map(({ form, accessor: { coproc, op1, crn, crm, op2 } }) => {
      const own = form.length === 4 ? 0xec410000 | (op1 << 4) : 0xee000010 | (op1 << 21) | (crn << 16) | (op2 << 5);
      return own | (form.startsWith("MR") ? 1 << 20 : 0) | (coproc << 8) | crm;
    });
    expect(expected.length).toBeGreaterThan(700);
    expect(accessors.map((_, at) => code.readInt32LE(4 * at))).toEqual(expected);
  });

  it("passes rustc as a crate with no features, and with its access functions checked", () => {
    const source = generate(db, "rust", { instructions: true, prose: true });
    const check = (text: string, ...flags: string[]) => {
      writeFileSync(join(folder, "all.rs"), text);
      return run(folder, "rustc", "-D", "warnings", "--crate-type=lib", "--emit=metadata", ...flags, "all.rs");
    };
    expect(check(source)).toBe("");
    // The host stands in for Arm targets, which need not be installed. Its assembler never sees the text.
    const onHost = source.replace(/#\[cfg\(target_arch = "\w+"\)\]/g, "");
    const forHost =
      process.arch === "x64" ? onHost.replaceAll('("x0")', '("rax")').replaceAll('("x1")', '("rcx")') : onHost;
    expect(check(forHost, "-A", "asm_sub_register", ...featureFlags(source))).toBe("");
  });

  it.each(["c", "rust", "ts"] as const)("agrees in %s with the compiled accessors, on every field", (target) => {
    const { tried, wrong } = disagreements(folder, db, target);
    expect(tried).toBeGreaterThan(12_000);
    expect(wrong).toEqual([]);
  });

  it("has a block in the kernel's format for every accessor, and every field where the header has it", () => {
    const { fields, blocks } = readSysreg(generate(db, "linux"));
    const { registers } = planOf(db, { executionState: "AArch64" });
    const ids = registers.flatMap(({ id, accessors }) => [id, ...accessors.map((each) => each.id)]);
    expect(ids.filter((id) => !blocks.has(id))).toEqual([]);
    const moved = registers.flatMap(({ id, fields: own }) =>
      own.flatMap(({ id: name, field: { msb, lsb } }) => {
        const bits = fields.get(`${id}_${name}`);
        return bits === undefined || bits === (msb === lsb ? `${msb}` : `${msb}:${lsb}`) ? [] : `${id}_${name}`;
      }),
    );
    expect(moved).toEqual([]);
  });

  it.each([["a64_2025", "sysreg2025"], ["json"], ["pages", "sysreg2023"], ["a64_2023", "aarch32"]] as const)(
    "builds again from the export of %s",
    async (...names) => {
      const original = open(await databaseOf(...names));
      const exported = generate(original, "json");
      const copy = await built({ "export.json": exported }, onTestFinished);
      expect(diff(original, copy)).toEqual([]);
      expect(exported).not.toContain("Returns TRUE if");
    },
  );
});
