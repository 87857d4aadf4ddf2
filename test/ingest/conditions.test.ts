import { expect, it, onTestFinished } from "vitest";
import { built } from "../support/built.js";

async function stored(when: string) {
  const model = { armdb: 1, registers: [{ name: "TOY_EL1", when: `When ${when}` }] };
  return built({ "toy.json": JSON.stringify(model) }, onTestFinished);
}

it.each([
  ["FEAT_A is implemented and FEAT_B is not implemented", "FEAT_A && !FEAT_B"],
  ["FEAT_A is implemented, FEAT_B is implemented, or EL2 is implemented", "FEAT_A || FEAT_B || FEAT_EL2"],
  ["FEAT_A is implemented or FEAT_B is implemented, and FEAT_C is implemented", "(FEAT_A || FEAT_B) && FEAT_C"],
  ["(FEAT_A is implemented or FEAT_B is implemented) and R_EL1.F == 1", "(FEAT_A || FEAT_B) && R_EL1.F == '1'"],
  ["R_EL1.F == 0b1x", "R_EL1.F IN {'1x'}"],
  ["EL1 is capable of using AArch32", "FEAT_AA32EL1"],
  ["FEAT_A is implemented and the pump is not implemented", 'FEAT_A && !"the pump is implemented"'],
  ["the pump drains into EL2 or EL3", '"the pump drains into EL2 or EL3"'],
  ["the pump is dry, R_EL1.F==1", "\"the pump is dry\" && R_EL1.F == '1'"],
  ["the pump is dry and where R_EL1.F == 1", "\"the pump is dry\" && R_EL1.F == '1'"],
  ["a leak (R_EL1.K == 0b01 or R_EL1.K == 0b10)", "R_EL1.K == '01' || R_EL1.K == '10'"],
  ["the pump is dry, in a cold system", '"the pump is dry, in a cold system"'],
])("reads: when %s", async (english, condition) => {
  expect((await stored(english)).register("TOY_EL1").condition).toBe(condition);
});

it("notes prose that looks like pseudocode", async () => {
  const db = await stored("the pump is dry while R_EL1.F == 1");
  expect(db.diagnostics()).toMatchObject([{ severity: "note", message: expect.stringContaining("kept as a fact") }]);
});

it("never assumes a fact", async () => {
  const db = await stored("the pump is dry");
  const holds = (facts: Record<string, boolean>) =>
    db.evaluate(db.register("TOY_EL1").condition, { profile: db.profile({ features: "max", facts }) }).holds;
  expect([holds({}), holds({ "The pump is dry": true })]).toEqual([undefined, true]);
});
