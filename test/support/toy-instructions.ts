/** The word of the instruction at this position, with a 20-bit field `imm`. */
export const toyWord = (position: number, imm = 0) => ((position + 1) << 20) | imm;

/** A file in the native format, with an instruction for each piece of pseudocode. */
export function toyInstructions(operations: readonly string[], declarations?: string) {
  const instructions = operations.map((execute, position) => {
    const name = `TOY${position}`;
    const bits = { mask: 0xfff00000, value: toyWord(position), fields: { imm: "19:0" } };
    return { id: name, name, execute, classes: [{ encodings: [{ name, mnemonic: name, template: name, ...bits }] }] };
  });
  const pseudocode = declarations === undefined ? [] : [{ text: declarations }];
  return { "toy.json": JSON.stringify({ armdb: 1, instructions, pseudocode }) };
}
