import type { EncodingInput, InstructionInput } from "../../schema/instruction.js";
import { ISAS, type Isa } from "../../schema/vocabulary.js";
import { groupBy, unique } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import type { Report } from "../report.js";
import { AssemblyRules } from "./assembly.js";
import { ANY_WORD, located, type WordBits, withCondition, withEncodeset } from "./encoding-bits.js";
import { encodingOf } from "./encodings.js";
import { conditionIn, conditionOf } from "./expression.js";
import { attempt, child, children, type Json, number, proseIn, text, typeOf, unknownNode } from "./tree.js";

const NO_PSEUDOCODE = "Arm's JSON has no pseudocode for instructions. To execute them, build with Arm's A64 XML";

/** Where a node lies in the decode tree. */
interface Branch {
  readonly isa: Isa;
  readonly readWidth: number;
  readonly bits: WordBits;
  readonly group: string;
  readonly operation: string | undefined;
  /** The instructions above it in its group, the innermost first. */
  readonly instructions: readonly string[];
}

interface Leaf extends Pick<Branch, "isa" | "group"> {
  readonly operation: string;
  readonly node: Json;
  readonly encoding: EncodingInput;
}

class TreeReader {
  readonly leaves: Leaf[] = [];
  readonly #rules: AssemblyRules;
  readonly #report: Report;
  readonly #aliasNames = new Map<string, number>();

  constructor(root: Json, report: Report) {
    [this.#rules, this.#report] = [new AssemblyRules(child(root, "assembly_rules") ?? {}, report), report];
  }

  read(node: Json, outer: Branch): void {
    const name = text(node, "name") ?? "";
    const report = this.#report.about(name);
    attempt(report, "it is left out, with all below it", () => {
      const kind = /^Instruction\.Instruction(Set|Group|Alias|)$/.exec(typeOf(node))?.[1];
      if (kind === undefined) throw unknownNode(node);
      const operation = text(node, "operation_id") ?? outer.operation;
      const condition = conditionOf(node, report);
      const drawn = withEncodeset(outer.bits, child(node, "encoding"));
      // A group is chosen by the fields of its parent, whose names it may use again for its own.
      const scopes = kind === "Group" ? [...outer.bits.scopes.slice(0, 1), ...drawn.scopes] : drawn.scopes;
      const bits = withCondition(drawn, condition, scopes);
      const isLeaf = kind === "" || kind === "Alias";
      if (isLeaf) this.#addLeaf(node, { ...outer, bits, operation }, report);
      const place = isLeaf ? { instructions: [name, ...outer.instructions] } : { group: name };
      for (const inner of children(node, "children")) this.read(inner, { ...outer, ...place, bits, operation });
    });
  }

  /** The JSON names an alias by its mnemonic alone. The XML puts the name of the encoding after that. */
  #aliasName(mnemonic: string, base: string): string {
    const name = `${/^[a-z]/.test(base) ? mnemonic.toLowerCase() : mnemonic}_${base}`;
    const count = (this.#aliasNames.get(name) ?? 0) + 1;
    this.#aliasNames.set(name, count);
    return count === 1 ? name : `${name}_${count}`;
  }

  #addLeaf(node: Json, { isa, readWidth, bits, group, operation, instructions }: Branch, report: Report): void {
    const own = text(node, "name") ?? "";
    const [base] = instructions;
    const isAlias = typeOf(node) === "Instruction.InstructionAlias";
    if (isAlias && base === undefined) throw new ArmdbError("the alias belongs to no instruction");
    const alias =
      isAlias && base ? { of: base, preferred: located(conditionIn(node.preferred), bits.scopes) } : undefined;
    const name = alias ? this.#aliasName(own, alias.of) : own;
    const syntax = attempt(report, "its template is left out", () => this.#rules.syntaxOf(node.assembly));
    const encoding = encodingOf({
      name,
      bits,
      ownScopes: instructions.length + 2,
      readWidth,
      syntax: syntax ?? { template: "", operands: [] },
      ...(alias && { alias }),
    });
    this.leaves.push({
      isa,
      group,
      node,
      operation: operation ?? name,
      encoding: { ...encoding, label: text(node, "title") },
    });
  }
}

/** The open-source release has a full stop or a comment where the text would be. */
function statedIn(value: unknown): string | undefined {
  const prose = proseIn(value);
  return prose === "." || prose === "// Not specified" ? undefined : prose;
}

/** An operation with its encodings is what the XML has as a page. */
function pageOf(leaves: readonly Leaf[], operations: Json | undefined, file: string): InstructionInput {
  const [{ operation: id, isa, encoding }] = leaves as [Leaf];
  const operation = child(operations, id);
  const notes = {
    operation: proseIn(unique(leaves.map(({ node }) => proseIn(node.operational_note)))),
    pseudocode: statedIn(operation?.operation),
  };
  const properties = leaves.flatMap(({ node }) => Object.entries(child(node, "properties") ?? {}));
  return {
    id,
    name: statedIn(operation?.title) ?? unique(leaves.map((leaf) => leaf.encoding.mnemonic)).join(", "),
    state: isa === "A64" ? "AArch64" : "AArch32",
    aliasOf: encoding.alias && text(operation, "operation_id"),
    brief: statedIn(operation?.brief),
    description: statedIn(operation?.description),
    properties: Object.fromEntries(
      properties.map(([key, value]) => [key, typeof value === "string" ? value : JSON.stringify(value)]),
    ),
    notes: Object.entries(notes).flatMap(([topic, text]) => (text ? [{ topic, text }] : [])),
    classes: [...groupBy(leaves, (leaf) => `${leaf.isa} ${leaf.group}`).values()].map((members) => ({
      name: members[0]?.group,
      isa: members[0]?.isa,
      encodings: members.map((leaf) => leaf.encoding),
    })),
    incomplete: NO_PSEUDOCODE,
    file,
  };
}

export function readInstructions(root: Json, report: Report): InstructionInput[] {
  const reader = new TreeReader(root, report);
  for (const set of children(root, "instructions")) {
    const isa = ISAS.find((known) => known === set.name);
    const readWidth = number(set, "read_width") ?? 32;
    if (isa) reader.read(set, { isa, readWidth, bits: ANY_WORD, group: isa, operation: undefined, instructions: [] });
    else report.error(`the instruction set ${text(set, "name")} is not known, and is left out`);
  }
  return [...groupBy(reader.leaves, ({ isa, operation }) => `${isa === "A64"} ${operation}`).values()].map((leaves) =>
    pageOf(leaves, child(root, "operations"), report.file),
  );
}
