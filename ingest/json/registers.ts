import { printRanges } from "../../schema/bits.js";
import type { AccessorInput, BlockInput, RegisterInput } from "../../schema/register.js";
import { type ExecutionState, STATES } from "../../schema/vocabulary.js";
import { unique } from "../../support/collections.js";
import { ArmdbError } from "../../support/errors.js";
import type { Report } from "../report.js";
import { bothConditions } from "../rows/alternatives.js";
import { indexRangesOf, readSystemAccessor } from "./accessors.js";
import { type Address, readAddress, readBlockAccess } from "./addresses.js";
import { rangesIn, whenOf } from "./expression.js";
import { readLayout } from "./layouts.js";
import { accessType } from "./permissions.js";
import { attempt, child, children, type Json, proseIn, strings, text, typeOf, unknownNode } from "./tree.js";

export interface RegisterContents {
  readonly registers: RegisterInput[];
  readonly blocks: BlockInput[];
}

const stateOf = (node: Json | undefined): ExecutionState => STATES.find((state) => state === node?.state) ?? "ext";
const slicesOf = (node: Json | undefined): string | undefined =>
  printRanges(rangesIn(children(node, "slices"))) || undefined;

function readMapping(node: Json, report: Report): NonNullable<RegisterInput["mappings"]> {
  return children(node, "maps").map((target) => {
    const value = child(target, "value");
    const register = text(value, "name");
    if (register === undefined) throw unknownNode(target);
    const instances = Object.entries({ from: node.instance, to: value?.instance }).filter(([, name]) => name);
    return {
      register,
      state: stateOf(value),
      type: text(node, "mapping_type"),
      bits: slicesOf(node),
      toBits: slicesOf(value),
      security: instances.map((pair) => pair.join(" ")).join(", ") || undefined,
      when: whenOf(node, report),
    };
  });
}

function readNotes(node: Json, report: Report): RegisterInput["notes"] {
  const reset = child(node, "reset");
  const instances = children(child(node, "instances"), "values").map((instance) =>
    [text(instance, "instance"), whenOf(instance, report)].filter(Boolean).join(" when "),
  );
  const topics = {
    configuration: proseIn(node.configuration),
    banking: instances.join("\n"),
    "power domain": unique(children(node, "accessors").flatMap((each) => text(each, "power_domain") ?? [])).join(", "),
    reset: proseIn([reset?.type, reset?.description]),
    "reset limited to": strings(reset, "restrictions").join(", "),
    access: proseIn(node.access_text),
  };
  return Object.entries(topics).flatMap(([topic, text]) => (text ? [{ topic, text }] : []));
}

/** The JSON does not mark system instructions. AArch32 writes them as an MCR that stores nothing. */
function movesValue({ instruction, rules = "" }: AccessorInput): boolean {
  return instruction === "MCR" ? rules.includes(" = ") : /^(V?M(RS|SR|RRS|RC|RRC|CRR)|LDC|STC)/.test(instruction);
}

function readRegister(node: Json, report: Report): RegisterInput {
  if (typeOf(node) !== "Register" && typeOf(node) !== "RegisterArray") throw unknownNode(node);
  const [array, ...otherRuns] = indexRangesOf(node);
  if (otherRuns.length > 0) throw new ArmdbError("its indexes are not one run");
  const accessors: AccessorInput[] = [];
  const addresses: Address[] = [];
  for (const accessor of children(node, "accessors")) {
    attempt(report, "an accessor is left out", () => {
      const type = typeOf(accessor);
      if (/^Accessors\.SystemAccessor(Array)?$/.test(type)) accessors.push(...readSystemAccessor(accessor, report));
      else if (/^Accessors\.(MemoryMapped|ExternalDebug)$/.test(type)) addresses.push(readAddress(accessor, report));
      else throw unknownNode(accessor);
    });
  }
  // A later layout is in force only where the earlier ones are not, so none can stand without the others.
  const layouts = attempt(report, "its layouts are left out", () =>
    children(node, "fieldsets").map((layout) => readLayout(layout, report)),
  );
  const groups = child(node, "groups");
  const when = whenOf(node, report);
  const [first] = accessors;
  const isInstruction = first !== undefined && !accessors.some(movesValue);
  const name = text(node, "name") ?? "";
  return {
    // The XML puts SYS before the name of a space of instructions, as it puts TLBI before an operation's.
    name: isInstruction && !array && name.includes("<") && name === first.name ? `${first.instruction} ${name}` : name,
    state: stateOf(node),
    kind: isInstruction ? "instruction" : "register",
    longName: text(node, "title"),
    purpose: proseIn(node.purpose),
    when,
    // The XML says this of every System register. Not all rules test that their register is present.
    otherwise: when !== undefined && accessors.length > 0 ? "UNDEFINED" : undefined,
    array,
    groups: [text(groups, "primary") ?? [], strings(groups, "secondary")].flat(),
    notes: readNotes(node, report),
    mappings: children(node, "mapset").flatMap(
      (mapping) => attempt(report, "a mapping is left out", () => readMapping(mapping, report)) ?? [],
    ),
    addresses,
    layouts,
    accessors,
    incomplete: layouts ? undefined : "its layouts in the JSON are not understood",
    file: report.file,
  };
}

function readBlock(node: Json, report: Report): RegisterContents {
  const name = text(node, "name") ?? "";
  const when = whenOf(node, report);
  const places = children(node, "accessors").flatMap(
    (accessor) => attempt(report, "an accessor is left out", () => readBlockAccess(accessor, name, report)) ?? [],
  );
  const inner = children(node, "blocks").map((member) => readEntry(member, report));
  const registers = inner
    .flatMap((contents) => contents.registers)
    .map((register) => ({
      ...register,
      block: register.block ?? name,
      when: bothConditions(when, register.when),
      addresses: [
        ...(register.addresses ?? []),
        ...places.filter((place) => place.register === register.name).map(({ address }) => address),
      ],
    }));
  const block = {
    name,
    size: text(node, "size"),
    description: proseIn([node.title, node.purpose]),
    defaultAccess: node.default_access ? accessType(node.default_access) : undefined,
    members: places.map(({ register, address, indexes }) => ({
      register,
      offset: address.offset + indexes,
      bits: address.bits,
      when: bothConditions(registers.find((each) => each.name === register)?.when, address.when),
    })),
    file: report.file,
  };
  return { registers, blocks: [block, ...inner.flatMap(({ blocks }) => blocks)] };
}

/** One entry of Registers.json: a register, an array of them, or a block. */
export function readEntry(node: Json, outer: Report): RegisterContents {
  const report = outer.about(text(node, "name") ?? outer.subject);
  const contents = attempt(report, "it is left out", () =>
    typeOf(node) === "RegisterBlock"
      ? readBlock(node, report)
      : { registers: [readRegister(node, report)], blocks: [] },
  );
  return contents ?? { registers: [], blocks: [] };
}
