import { and } from "../../asl/logic.js";
import type { BlockInput, RegisterInput } from "../../schema/register.js";
import { type ExecutionState, STATES } from "../../schema/vocabulary.js";
import { englishCondition } from "../conditions/english.js";
import { textOf, treeOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import type { Element } from "../xml/element.js";
import { proseOf } from "../xml/prose.js";
import { readAccessors } from "./accessors.js";
import { readLayout } from "./layouts.js";

const stateOf = (text: string | undefined): ExecutionState => STATES.find((state) => state === text?.trim()) ?? "ext";

function readMappings(register: Element, report: Report): RegisterInput["mappings"] {
  return register.all("reg_mappings", "reg_mapping").map((mapping) => {
    const bits = (side: string): string | undefined => {
      const [start, end] = [mapping.text(`mapped_${side}_startbit`), mapping.text(`mapped_${side}_endbit`)];
      const set = mapping.first(`mapped_${side}_rangeset`);
      set?.markRead();
      return set?.attributes.output ?? (start && `${start}:${end}`);
    };
    const security = ["from", "to"].flatMap((side) =>
      mapping.all(`mapped_${side}_sec_state`).map((state) => `${side} ${state.line()}`),
    );
    return {
      register: mapping.text("mapped_name") ?? "",
      state: stateOf(mapping.text("mapped_execution_state")),
      type: mapping.text("mapped_type"),
      bits: bits("from"),
      toBits: bits("to"),
      security: security.join(", ") || undefined,
      when: englishCondition(mapping.text("mapped_to_condition") ?? mapping.text("mapped_from_condition"), report),
    };
  });
}

function readAddresses(register: Element, blockAccess: readonly Element[], report: Report): RegisterInput["addresses"] {
  for (const mechanism of blockAccess) mechanism.skip("access_header");
  return register.all("reg_address").map((address) => {
    const { table_id: table, register_startbit: start, register_endbit: end } = address.attributes;
    const mechanism = blockAccess.find(({ attributes }) => attributes.table_id === table);
    return {
      component: address.text("reg_component"),
      frame: address.text("reg_frame"),
      offset: address.text("reg_offset") ?? "",
      instance: address.text("reg_instance"),
      bits: start && `${start}:${end}`,
      when: englishCondition(mechanism?.text("access_condition"), report),
      access: address.all("reg_access", "reg_access_state").map((state) => ({
        type: state.text("reg_access_type") ?? "RW",
        when: englishCondition(state.text("reg_access_level"), report),
      })),
    };
  });
}

function readNotes(register: Element, presence: string | undefined): RegisterInput["notes"] {
  const limited = register.all("reg_reset_value", "reg_reset_limited_to_el").map((level) => level.line());
  const topics = {
    presence: presence?.includes(". ") || presence?.endsWith(".") ? presence : undefined,
    configuration: proseOf(...register.all("reg_configuration", "configuration_text")),
    attributes: proseOf(...register.all("reg_attributes", "attributes_text")),
    banking: proseOf(...register.all("reg_banking", "reg_bank", "bank_text")),
    "power domain": proseOf(register.first("power_domain_text")),
    reset: proseOf(...register.all("reg_reset_value", "reg_reset_special_text")),
    "reset limited to": limited.join(", "),
    access: proseOf(...register.all("access_mechanisms", "access_permission_text")),
    "introduced in": register
      .all("arch_variants", "arch_variant")
      .map(({ attributes }) => attributes.name)
      .join(", "),
  };
  return Object.entries(topics).flatMap(([topic, text]) => (text ? [{ topic, text }] : []));
}

function readRegister(register: Element, outer: Report): RegisterInput {
  const name = register.text("reg_short_name") ?? "";
  const report = outer.about(name);
  const presence = register.text("reg_condition");
  const array = register.first("reg_array");
  const mechanisms = register.all("access_mechanisms", "access_mechanism");
  const inBlock = ({ attributes }: Element): boolean => attributes.type === "BlockAccessAbstract";
  register.skip("reg_variables");
  register.first("reg_fieldsets")?.skip("reg_fieldset");
  return {
    name,
    state: stateOf(register.attributes.execution_state),
    kind: register.attributes.is_register === "False" ? "instruction" : "register",
    longName: register.text("reg_long_name"),
    purpose: proseOf(...register.all("reg_purpose", "purpose_text")),
    when: englishCondition(presence, report),
    otherwise: register.first("reg_condition")?.attributes.otherwise,
    array: array && {
      variable: /<(\w+)>/.exec(name)?.[1] ?? "n",
      from: Number(array.text("reg_array_start")),
      to: Number(array.text("reg_array_end")),
    },
    block: register.text("reg_parent_link"),
    groups: register
      .all("reg_groups", "reg_group")
      .map((group) => group.line())
      .filter(Boolean),
    notes: readNotes(register, presence),
    mappings: readMappings(register, report),
    addresses: readAddresses(register, mechanisms.filter(inBlock), report),
    layouts: register.all("reg_fieldsets", "fields").map((layout) => readLayout(layout, 0, report)),
    accessors: readAccessors(
      mechanisms.filter((mechanism) => !inBlock(mechanism)),
      report,
    ),
    file: report.file,
  };
}

export function readRegisterPage(page: Element, report: Report): RegisterInput[] {
  return page.all("registers", "register").map((register) => readRegister(register, report));
}

export function readBlockPage(page: Element, report: Report): BlockInput[] {
  return page.all("register_blocks", "register_block").map((block) => {
    // Each register's own page gives its mappings and its access.
    block.skip("mappings");
    const description = proseOf(...block.all("reg_attributes", "attributes_text"));
    const members = block.all("child_blocks", "child_block").map((member) => {
      member.skip("block_type", "block_access");
      const conditions = ["block_condition", "accessor_condition"].map((name) =>
        treeOf(englishCondition(member.text(name), report)),
      );
      return {
        register: member.text("block_link") ?? "",
        offset: member.text("block_offset") ?? "",
        when: textOf(and(...conditions)),
      };
    });
    const size = /size: (\d+)/.exec(description ?? "")?.[1];
    const defaultAccess = block.first("child_blocks")?.attributes.default_access;
    return { name: block.text("reg_short_name") ?? "", size, description, defaultAccess, members, file: report.file };
  });
}
