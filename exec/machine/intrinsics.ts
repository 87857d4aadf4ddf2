import { slotOf } from "../access/register-file.js";
import { callFunction, callPseudocode } from "../compile/calls.js";
import type { Call, Compilation, Intrinsic } from "../compile/compilation.js";
import {
  as,
  bool,
  constantBits,
  int,
  knownNumber,
  label,
  labelName,
  NeedsConstant,
  NO,
  NOTHING,
  type Value,
} from "../compile/values.js";
import { Unsupported } from "../runtime/helpers.js";
import { floatIntrinsics } from "./float-primitives.js";
import type { Processor } from "./processor.js";
import { END_OF_INSTRUCTION, ExceptionTaken } from "./signals.js";
import { systemAccess } from "./system-access.js";

/** With one processor, no caches, no translation and no interrupts, these have nothing to do. */
const NO_EFFECT =
  /^(Hint_(Branch|Prefetch|RangePrefetch|CLRBHB|DGH|SharedUpdate|Store\w+|Yield)|\w*Barrier(To[PV]A)?|Synchronize(Context|Errors)|TakeUnmasked\w+|SendEvent|WaitFor(Event|Interrupt)|EnterLowPowerState|\w*Mark\w*Exclusive(Global|VA)|ClearExclusiveByAddress|TraceUnitFlush|TraceInstrumentation|AArch64_(TLBIP?_\w+|DC|RestrictPrediction))$/;
const NEVER = /^(Halted|Restarting|Is\w*PhysicalSErrorPending|Mem(Cpy|Set)ParametersIllformed[EM])$/;

function whenRunning(c: Compilation, what: string): void {
  if (!c.style.immediate) throw new NeedsConstant(what);
  c.out.activity++;
}

/** Makes a call that cannot return wait until the code runs, so that its long way is compiled only if it is taken. */
const deferred =
  (run: Intrinsic): Intrinsic =>
  (c, call) =>
    c.style.immediate ? run(c, call) : c.host.defer(c, call);

function takeException(processor: Processor, c: Compilation, call: Call): never {
  const [target, record] = [as("bits", call.args[0]), as("group", call.args[1])];
  const part = (group: Value | undefined, name: string): Value | undefined =>
    as("group", group).items[as("group", group).names?.indexOf(name) ?? -1];
  const [ec, length] = as(
    "group",
    callFunction(c, {
      name: "AArch64_ExceptionClass",
      parameters: [],
      args: [part(record, "exceptype") as Value, target],
    }),
  ).items;
  const el = knownNumber(target);
  const { entersExceptions } = processor.options;
  try {
    if (entersExceptions) callPseudocode(c, call);
  } catch (signal) {
    if (signal !== END_OF_INSTRUCTION) throw signal;
  }
  const syndrome = (): bigint =>
    (BigInt(knownNumber(ec)) << 26n) |
    BigInt((knownNumber(length) << 25) | knownNumber(part(part(record, "syndrome"), "iss")));
  throw new ExceptionTaken(
    el,
    knownNumber(ec),
    entersExceptions ? processor.file.load(`ESR_EL${el}`) : syndrome(),
    entersExceptions,
  );
}

function choiceIntrinsics(processor: Processor): Record<string, Intrinsic> {
  const { choices, options } = processor;
  const chosen = (c: Compilation, { args }: Call, fallback?: number): bigint => {
    const { text } = as("text", args[0]);
    const value = choices.given(text) ?? fallback;
    if (value === undefined) throw new Unsupported(`a value for the IMPLEMENTATION DEFINED "${text}"`);
    processor.use(c, "IMPLEMENTATION DEFINED", text, value);
    return BigInt(value);
  };
  return {
    IsFeatureImplemented: (_, { args }) => args[0],
    MaxImplementedVL: () => int(options.vl),
    MaxImplementedSVL: () => int(options.svl),
    ImpDefBool: (c, { args }) => processor.fact(c, as("text", args[0]).text),
    ImpDefInt: (c, call) => int(chosen(c, call)),
    ImpDefBit: (c, call) => constantBits(chosen(c, call, 0), 1),
    ImpDefBits: (c, call) => constantBits(chosen(c, call, 0), knownNumber(call.parameters[0])),
    ConstrainUnpredictable(c, call) {
      const name = labelName(call.args[0]);
      const given = choices.given(name);
      const constraint =
        given === undefined
          ? labelName(callPseudocode(c, call))
          : `Constraint_${String(given)
              .replace(/^Constraint_/, "")
              .toUpperCase()}`;
      if (!processor.enumerationOf(constraint)) throw new Unsupported(`${constraint}, which is given for ${name}`);
      processor.use(c, "CONSTRAINED UNPREDICTABLE", name, constraint.slice("Constraint_".length));
      return label(constraint);
    },
  };
}

function memoryIntrinsics(processor: Processor): Record<string, Intrinsic> {
  return {
    Machine_Load: (c, { parameters, args }) =>
      processor.port.load(c, as("bits", args[0]), knownNumber(args[1]), knownNumber(parameters[0])),
    Machine_Store(c, { args }) {
      processor.port.store(c, as("bits", args[0]), knownNumber(args[1]), as("bits", args[2]));
      return NOTHING;
    },
    Machine_IsMapped(c, { args }) {
      const [low, high] = c.bits.limbsOf(as("bits", args[0]));
      const operands = [low, high, knownNumber(args[1]), knownNumber(args[2])] as [number, number, number, number];
      c.out.activity++;
      return bool(c.style.immediate ? processor.port.has(...operands) : c.out.read(`port.has(${operands.join(", ")})`));
    },
    Machine_Tag(c, { args }) {
      whenRunning(c, "a memory tag");
      return constantBits(processor.tags.get(as("bits", args[0]).value as bigint) ?? 0n, 4);
    },
    Machine_SetTag(c, { args }) {
      whenRunning(c, "a memory tag");
      processor.tags.set(as("bits", args[0]).value as bigint, as("bits", args[1]).value as bigint);
      return NOTHING;
    },
    AArch64_IC(c) {
      whenRunning(c, "a change to the program");
      processor.codeEpoch++;
      return NOTHING;
    },
  };
}

/** The functions that the machine provides itself: where no source has a body, or the body is only an example. */
export function intrinsicsOf(processor: Processor): (name: string) => Intrinsic | undefined {
  const missing =
    (what: (c: Compilation) => string): Intrinsic =>
    (c) => {
      throw new Unsupported(what(c));
    };
  const table = new Map<string, Intrinsic | undefined>(
    Object.entries<Intrinsic>({
      ...choiceIntrinsics(processor),
      ...memoryIntrinsics(processor),
      ...(processor.options.primitives ? floatIntrinsics(slotOf(processor.db.store, "FPSR")) : {}),
      AArch64_SysRegRead: systemAccess(processor, "MRS"),
      AArch64_SysRegWrite: systemAccess(processor, "MSR"),
      AArch64_SysRegRead128: systemAccess(processor, "MRRS"),
      AArch64_SysRegWrite128: systemAccess(processor, "MSRR"),
      AArch64_SysInstr: systemAccess(processor, "SYS"),
      AArch64_SysInstrWithResult: systemAccess(processor, "SYSL"),
      AArch64_SysInstr128: systemAccess(processor, "SYSP"),
      AArch64_TakeException: deferred((c, call) => takeException(processor, c, call)),
      AArch64_Abort: deferred(callPseudocode),
      EndOfInstruction: deferred(() => {
        throw END_OF_INSTRUCTION;
      }),
      Machine_Report: deferred((_, { args }) => {
        throw new ExceptionTaken(knownNumber(args[0]), knownNumber(args[1]), undefined, false);
      }),
      ThisInstr(c) {
        whenRunning(c, "an exception that reports its instruction");
        return constantBits(BigInt(processor.word), 32);
      },
      Unimplemented: missing((c) => c.stack.at(-1) ?? "Unimplemented"),
      Unreachable: missing((c) => `a case that ${c.stack.at(-1) ?? "the instruction"} calls unreachable`),
    }),
  );
  return (name) => {
    if (!table.has(name))
      table.set(name, NO_EFFECT.test(name) ? () => NOTHING : NEVER.test(name) ? () => NO : undefined);
    return table.get(name);
  };
}
