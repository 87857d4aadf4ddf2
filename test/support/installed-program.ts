// A user's program. scripts/check-installation.sh compiles and runs it beside an installed package.
import assert from "node:assert/strict";
import {
  build,
  compileAccess,
  compileAssembler,
  compileRegister,
  type Database,
  generate,
  Machine,
  NotFoundError,
  open,
  queryBuilder,
} from "armdb";

await build({ sources: [], output: "library.db" });
const databases: Database[] = [open(), open("library.db")];

for (const db of databases) {
  const value: bigint = compileRegister(db, "FPCR").encode({ RMode: 3 });
  assert.equal(value, 0xc00000n);
  assert.equal(compileAccess(db, "MRS PMSEVFR_EL1").explain({ "PSTATE.EL": 0 }).outcome, "undefined");
  assert.throws(() => db.register("FPCRR"), NotFoundError);
  assert.match(generate(db, "c", { names: ["FPCR"] }), /FPCR_RMode_SHIFT\s+22/);

  const machine = new Machine(db);
  machine.set("V1", 0x3c00);
  machine.execute(compileAssembler(db).assemble("fcvtl v0.4s, v1.4h"));
  assert.equal(machine.get("V0"), 0x3f800000n);

  const fields = queryBuilder(db).selectFrom("v_fields");
  assert.deepEqual(await fields.select("msb").where("field", "=", "RMode").execute(), [{ msb: 23 }]);
  // @ts-expect-error: the types reach the user, so a column that does not exist is refused.
  fields.select("no_such_column");
  db.close();
}
console.log("the library works");
