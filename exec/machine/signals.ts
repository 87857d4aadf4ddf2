import type { Call } from "../compile/compilation.js";

/** Thrown by compiled code for a call that never returns. `held` is what the variables of its arguments held. */
export class DeferredCall {
  readonly call: Call;
  readonly held: unknown[];

  constructor(call: Call, held: unknown[]) {
    this.call = call;
    this.held = held;
  }
}

/** The instruction ends early, as a NOP or after taking an exception. */
export const END_OF_INSTRUCTION = Symbol("end of instruction");

export class ExceptionTaken {
  readonly el: number;
  readonly ec: number;
  readonly esr: bigint | undefined;
  /** Whether the processor entered the handler, or was stopped before. */
  readonly entered: boolean;

  constructor(el: number, ec: number, esr: bigint | undefined, entered: boolean) {
    [this.el, this.ec, this.esr, this.entered] = [el, ec, esr, entered];
  }
}
