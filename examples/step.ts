// Assembles two instructions into memory and steps a machine through them. Usage: step.ts [DATABASE]
import { compileAssembler, compileDisassembler, FlatMemory, Machine, open } from "armdb";

const db = open(process.argv[2]);
const [assembler, disassembler] = [compileAssembler(db), compileDisassembler(db)];
const program = ["fcvtl v0.4s, v1.4h", "fcvtl v2.2d, v0.2s"];

const memory = new FlatMemory();
const code = new DataView(memory.map(0x1000n, 4096).buffer);
for (const [at, line] of program.entries()) code.setUint32(4 * at, assembler.assemble(line), true);

const machine = new Machine(db, { memory });
machine.pc = 0x1000n;
machine.set("V1", 0xc000_3c00n); // 1.0 and -2.0 in half precision

for (const _ of program) {
  const before = machine.snapshot();
  console.log(`0x${machine.pc.toString(16)}  ${disassembler.text(machine.wordAt(machine.pc) ?? 0)}`);
  const { outcome } = machine.step();
  if (outcome !== "ok") throw new Error(outcome);
  for (const [name, value] of Object.entries(machine.changesSince(before)))
    console.log(`  ${name} = 0x${value.toString(16)}`);
}
db.close();
