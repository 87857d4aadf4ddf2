// A generator of your own: Go constants for registers. Usage: go-constants.ts DATABASE REGISTER...
import { compileRegister, open, type PlannedField, planOf } from "armdb";

const [path, ...names] = process.argv.slice(2);
const db = open(path);
// The plan has chosen names that are safe and unique, also for a field that moves between layouts.
const { banner, registers } = planOf(db, { names });

const hex = (value: bigint): string => `0x${value.toString(16)}`;
const comment = (text: string): string => `// ${text.replace(/\s+/g, " ")}`;

function constants(prefix: string, { id, field, values, condition }: PlannedField): string[] {
  const name = `${prefix}_${id}`;
  return [
    ...(condition ? [comment(`When ${condition}`)] : []),
    `${name}_Mask = ${hex(field.mask)}`,
    // A split field has no one shift.
    ...(field.ranges.length === 1 ? [`${name}_Shift = ${field.lsb}`] : []),
    ...values.map((value) => `${name}_${value.id} = ${hex(value.value)}`),
  ];
}

console.log([...banner.map(comment), "package arm"].join("\n"));
for (const { id, register, fields, masks } of registers) {
  // Whatever the plan lacks is a call away.
  const reset = compileRegister(db, register).reset();
  const lines = [
    `${id}_RES0 = ${hex(masks.res0)}`,
    `${id}_Reset = ${hex(reset.value)}`,
    `${id}_ResetUnknown = ${hex(reset.unknown)}`,
    ...fields.flatMap((field) => constants(id, field)),
  ];
  console.log(`\nconst (\n\t${lines.join("\n\t")}\n)`);
}
db.close();
