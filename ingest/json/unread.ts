import { ArmdbError } from "../../support/errors.js";
import type { Report } from "../report.js";
import { isNode, type Json } from "./tree.js";

const FIELD = "name rangeset description display access resets volatile";
const INDEXES = "indexes index_variable";
const REGISTER =
  "name state title purpose configuration access_text condition groups instances mapset reset fieldsets accessors";
const MEMORY = "component frame instance offset range power_domain access condition";
const NODE = "name title condition encoding children operation_id";

/** The keys that the readers use, by type. `a.b` is the object without a type at key b of a, and `*` is any key. */
const READ: Readonly<Record<string, string>> = {
  "AST.Assignment": "var val",
  "AST.ArrayAccessOp": "var index",
  "AST.BinaryOp": "left op right",
  "AST.Bool AST.Identifier AST.Integer Types.String": "value",
  "AST.Concat AST.DotAtom AST.Set AST.Tuple": "values",
  "AST.Function": "name arguments parameters",
  "AST.Return": "val",
  "AST.Slice": "left right",
  "AST.SquareOp": "var arguments",
  "AST.Type": "name",
  "AST.TypeAnnotation": "var type",
  "AST.UnaryOp": "op expr",
  "Types.Field Types.RegisterType Types.PstateField Types.RegisterMultiFields": "value",
  "Types.Field.value Types.RegisterType.value Types.PstateField.value Types.RegisterMultiFields.value":
    "name register state instance field fields slices",
  Description: "before after",
  Range: "start width",
  Features: "parameters constraints",
  "Parameters.Boolean": "name title description constraints values configured_by",
  Register: REGISTER,
  RegisterArray: `${REGISTER} ${INDEXES}`,
  "Register.groups RegisterArray.groups": "primary secondary",
  RegisterBlock: "name title purpose size condition default_access blocks accessors",
  RegisterReset: "type description restrictions",
  "Instances.Instanceset": "values",
  "Instances.Instance": "instance condition",
  "Mapping.RegisterMapping Mapping.Map": "maps slices instance mapping_type condition",
  Fieldset: "name display description condition width values",
  "Fields.Field": `${FIELD} values`,
  "Fields.Array": `${FIELD} values ${INDEXES}`,
  "Fields.Vector": `${FIELD} values ${INDEXES} size reserved_type`,
  "Fields.Vector.size": "condition value",
  "Fields.ConstantField": `${FIELD} value`,
  "Fields.ImplementationDefined": FIELD,
  "Fields.Dynamic": `${FIELD} instances`,
  "Fields.Reserved Fields.ReservedInternal": "rangeset value description",
  "Fields.ConditionalField": "rangeset fields reservedtype resets",
  "Fields.ConditionalField.fields": "condition field",
  FieldResets: "domains text",
  "FieldResets.domains Encoding.encodings Values.Link.links Instruction.Instruction.properties": "*",
  "Resets.Unknown Resets.ArchitecturallyUnknown Resets.ImplementationDefined": "",
  "Resets.ConditionalReset": "resets",
  "Resets.ConditionalReset.resets": "condition reset",
  "Valuesets.Values Valuesets.ImplementationDefined": "values",
  "Values.Value": "value meaning",
  "Values.NamedValue": "name value meaning",
  "Values.Link": "value meaning links",
  "Values.Group": "value values",
  "Values.EquationValue": "value slice",
  "Values.ValueRange": "start end meaning",
  "Values.ConditionalValue": "condition values meaning",
  "Values.ImplementationDefined": "constraints",
  Encoding: "asmvalue encodings",
  "Accessors.SystemAccessor": "name condition encoding access",
  "Accessors.SystemAccessorArray": `name condition encoding access ${INDEXES}`,
  "Accessors.MemoryMapped Accessors.ExternalDebug": MEMORY,
  "Accessors.BlockAccess": "references offset access condition",
  "Accessors.BlockAccessArray": `references offset access condition ${INDEXES}`,
  "Accessors.Permission.SystemAccess Accessors.Permission.MemoryAccess Accessors.Permission.FieldAccess":
    "access condition",
  "Accessors.Permission.AccessTypes.Memory.ReadWriteAccess Accessors.Permission.AccessTypes.Field.ReadWriteAccess":
    "read write",
  "Accessors.Permission.AccessTypes.Memory.ImplementationDefined Accessors.Permission.AccessTypes.Field.ImplementationDefined":
    "constraints",
  "Instruction.Instructions": "instructions assembly_rules operations",
  "Instruction.Instructions.assembly_rules Instruction.Instructions.operations": "*",
  "Instruction.InstructionSet": `${NODE} read_width`,
  "Instruction.InstructionGroup": NODE,
  "Instruction.Instruction": `${NODE} assembly properties operational_note`,
  "Instruction.InstructionAlias": "name operation_id assembly condition preferred",
  "Instruction.Operation": "title brief description operation",
  "Instruction.OperationAlias": "title brief description operation_id",
  "Instruction.Encodeset.Encodeset": "values width",
  "Instruction.Encodeset.Bits Instruction.Encodeset.ShouldBeBits": "range value should_be_mask",
  "Instruction.Encodeset.Field": "name range value should_be_mask",
  "Instruction.Assembly": "symbols",
  "Instruction.Symbols.Literal": "value",
  "Instruction.Symbols.RuleReference": "rule_id",
  "Instruction.Rules.Rule": "symbols display condition",
  "Instruction.Rules.Choice": "choices display",
  "Instruction.Rules.Token": "pattern default",
};

const KEYS = new Map(
  Object.entries(READ).flatMap(([types, keys]) => {
    const read = new Set(["_type", ...keys.split(" ")]);
    return types.split(" ").map((type) => [type, read] as const);
  }),
);

/** The readers recurse, so what they are given must not be deeper than the stack. */
const DEEPEST = 400;

function isEmpty(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  return isNode(value) ? Object.keys(value).every((key) => key === "_type" || isEmpty(value[key])) : !value;
}

/** Warns, once for each, of the types and the keys below `root` that hold something and that no reader uses. */
export function reportUnread(root: Json, report: Report): void {
  const said = new Set<string>();
  const warn = (message: string, value: unknown): void => {
    if (!said.has(message)) report.warning(message, JSON.stringify(value).slice(0, 1000));
    said.add(message);
  };
  const walk = (value: object, owner: string, key: string, depth: number, isKnown: boolean): void => {
    if (depth > DEEPEST) throw new ArmdbError(`the JSON is nested more than ${DEEPEST} deep`);
    const node = value as Json;
    const type = typeof node._type === "string" ? node._type : `${owner}.${key}`;
    const isList = Array.isArray(value);
    const read = isKnown && !isList ? KEYS.get(type) : undefined;
    for (const name in node) {
      const inner = node[name];
      const isRead = read !== undefined && (read.has(name) || read.has("*"));
      if (typeof inner === "object" && inner !== null) {
        if (isList) walk(inner, owner, key, depth + 1, isKnown);
        else walk(inner, type, name, depth + 1, isRead);
      }
      if (read && !isRead && name !== "_meta" && !isEmpty(inner)) warn(`the key ${name} of ${type} is not read`, inner);
    }
    if (isKnown && !isList && !read) warn(`the node ${type} is not known`, node);
  };
  walk(root, "", "", 0, true);
}
