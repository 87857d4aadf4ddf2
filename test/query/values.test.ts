import { expect, it } from "vitest";
import { parseIdRegisters, parseValue } from "../../index.js";

it.each([
  ["0x96000045", 0x96000045n],
  ["0000000096000045", 0x96000045n],
  ["96000045", 0x96000045n],
  ["0x4_0100_03CD", 0x4010003cdn],
  ["0X10ULL", 16n],
  ["0b101", 5n],
  ["'101'", 5n],
  ["3cd", 0x3cdn],
  ["37", 37n],
  ["#12345678", 12345678n],
  ["0", 0n],
])("reads %s as logs print it", (text, value) => {
  expect(parseValue(text)).toBe(value);
});

it.each(["", "0x", "-1", "1.5", "0b102", "0xg", "_1"])("refuses %j", (text) => {
  expect(() => parseValue(text)).toThrow(/not a number/);
});

it("reads ID registers between comments", () => {
  expect(parseIdRegisters("# a processor\r\nmidr_el1=0x41 // the maker\n")).toEqual({ MIDR_EL1: 0x41n });
});

it("gives the line of a bad ID register", () => {
  expect(() => parseIdRegisters("A=0x1\nB=?", "cpu.txt")).toThrow(/^cpu.txt:2:/);
  expect(() => parseIdRegisters("A=0x1\nA=0x2", "cpu.txt")).toThrow(/^cpu.txt:2:.*twice/);
});
