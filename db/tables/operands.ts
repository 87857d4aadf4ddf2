import { sqliteTable, text } from "drizzle-orm/sqlite-core";
import { id, indexOn, reference } from "./columns.js";
import { encodings } from "./instructions.js";
import { view } from "./view.js";

export const operands = sqliteTable(
  "operands",
  {
    id: id(),
    encoding_id: reference(() => encodings.id),
    symbol: text().notNull(),
    kind: text().notNull(),
    expression: text(),
    description: text(),
  },
  (t) => [indexOn("operands_encoding", t.encoding_id)],
);

export const v_operands = view(
  "v_operands",
  { encoding: "text", symbol: "text", kind: "text", expression: "text?", description: "text?" },
  `SELECT e.name AS encoding, o.symbol, o.kind, o.expression, o.description
FROM operands o JOIN encodings e ON e.id = o.encoding_id`,
);
