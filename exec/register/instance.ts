import type { PartialValue } from "./bit-outcomes.js";
import type { CompiledRegister } from "./compiled-register.js";

/** One register's storage. Writes obey reserved bits and each field's access: RAZ/WI, RO, W1C and so on. */
export class RegisterInstance {
  readonly #register: CompiledRegister;
  #held: PartialValue;

  /** @internal */
  constructor(register: CompiledRegister) {
    this.#register = register;
    this.#held = register.reset();
  }

  /** The bits that `read` gives as zero only because they are not known: after reset, or where the profile does not decide. */
  get unknown(): bigint {
    return this.#held.unknown;
  }

  read(): bigint {
    return this.#held.value;
  }

  write(value: bigint): void {
    this.#held = this.#register.afterWrite(this.#held, value);
  }

  get(field: string): bigint {
    return this.#register.get(this.read(), field);
  }

  /** Writes one field and leaves the other bits as they are. */
  set(field: string, value: bigint | number): void {
    const { mask } = this.#register.field(field, this.read());
    const before = this.#held;
    const after = this.#register.afterWrite(before, this.#register.set(before.value, field, value));
    this.#held = {
      value: (before.value & ~mask) | (after.value & mask),
      unknown: (before.unknown & ~mask) | (after.unknown & mask),
    };
  }

  reset(type?: string): void {
    this.#held = this.#register.reset(type);
  }
}
