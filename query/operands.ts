import { optional, type Store } from "./store.js";

export interface Operand {
  readonly symbol: string;
  readonly kind: string;
  readonly expression?: string | undefined;
  readonly description?: string | undefined;
}

export function readOperands(store: Store, encodingId: number): Operand[] {
  return store
    .rows("operands", "encoding_id = ?", encodingId)
    .map(({ symbol, kind, expression, description }) => ({
      symbol,
      kind,
      expression: optional(expression),
      description: optional(description),
    }));
}
