import { sliceBounds } from "../asl/fold.js";
import { patternBits } from "../asl/literals.js";
import type { Expression, ExpressionOf } from "../asl/tree.js";

/** JavaScript for a boolean, a small integer, or at most 30 bits. */
export interface NumberCode {
  readonly text: string;
  /** For bits. */
  readonly width?: number | undefined;
}

export const WIDEST = 30;
const OPERATORS: Readonly<Record<string, string>> = {
  "==": "===",
  "!=": "!==",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
  "+": "+",
  "-": "-",
  "*": "*",
  AND: "&",
  OR: "|",
  XOR: "^",
};

export const bitsCode = (word: string, low: number, width: number): NumberCode => ({
  text: `(${word} >>> ${low} & ${2 ** width - 1})`,
  width,
});

export function joinedCode(left: NumberCode | undefined, right: NumberCode | undefined): NumberCode | undefined {
  const width = (left?.width ?? Infinity) + (right?.width ?? Infinity);
  return width <= WIDEST ? { text: `(${left?.text} << ${right?.width} | ${right?.text})`, width } : undefined;
}

function standardCall(name: string, { text, width }: NumberCode): string | undefined {
  if (width === undefined) return undefined;
  switch (name) {
    case "UInt":
      return text;
    case "SInt":
      return `(${text} << ${32 - width} >> ${32 - width})`;
    case "IsZero":
      return `(${text} === 0)`;
    case "IsOnes":
      return `(${text} === ${2 ** width - 1})`;
    case "BitCount":
      return `(${Array.from({ length: width }, (_, bit) => `(${text} >>> ${bit} & 1)`).join(" + ")})`;
    case "HighestSetBit":
    case "HighestSetBitNZ":
      return `(31 - Math.clz32(${text}))`;
    case "LowestSetBit":
    case "LowestSetBitNZ":
      return `(31 - Math.clz32((${text} | ${2 ** width}) & -(${text} | ${2 ** width})))`;
    default:
      return undefined;
  }
}

/** Writes expressions over small values as JavaScript. Only numbers from the tree reach the code, never names. */
export abstract class NumberCoder {
  /** The code of what only the subclass knows, such as a field. */
  protected abstract leaf(node: Expression): NumberCode | undefined;
  /** The code of a test that cannot be written. */
  protected abstract undecided(node: Expression): string;

  test(node: Expression): string {
    if (node.kind === "binary" && (node.operator === "&&" || node.operator === "||"))
      return `(${this.test(node.left)} ${node.operator} ${this.test(node.right)})`;
    if (node.kind === "unary" && node.operator === "!") return `!${this.test(node.operand)}`;
    if (node.kind === "conditional")
      return `(${this.test(node.test)} ? ${this.test(node.consequent)} : ${this.test(node.alternative)})`;
    return this.value(node)?.text ?? this.undecided(node);
  }

  value(node: Expression): NumberCode | undefined {
    return this.leaf(node) ?? this.#composed(node);
  }

  #composed(node: Expression): NumberCode | undefined {
    switch (node.kind) {
      case "boolean":
        return { text: String(node.value) };
      case "integer":
        return BigInt.asIntN(48, node.value) === node.value ? { text: `(${node.value})` } : undefined;
      case "bits":
        return node.bits.length <= WIDEST && !node.bits.includes("x")
          ? { text: String(Number(`0b0${node.bits}`)), width: node.bits.length }
          : undefined;
      case "slice": {
        const target = this.value(node.target);
        const parts = node.slices
          .map(sliceBounds)
          .map((bounds) =>
            target && bounds && bounds.low + bounds.width <= WIDEST
              ? bitsCode(target.text, bounds.low, bounds.width)
              : undefined,
          );
        return parts.reduce(joinedCode);
      }
      case "in": {
        const value = this.value(node.value);
        const tests = node.patterns.map(({ value: pattern, upTo }) => {
          const fixed = pattern.kind === "bits" ? patternBits(pattern.bits) : undefined;
          return upTo
            ? undefined
            : fixed
              ? `(${value?.text} & ${fixed.mask}) === ${fixed.value}`
              : pattern.kind === "integer"
                ? `${value?.text} === ${pattern.value}`
                : undefined;
        });
        return value && !tests.includes(undefined) ? { text: `(${tests.join(" || ") || "false"})` } : undefined;
      }
      case "conditional": {
        const [yes, no] = [this.value(node.consequent), this.value(node.alternative)];
        return yes && no && { text: `(${this.test(node.test)} ? ${yes.text} : ${no.text})`, width: yes.width };
      }
      case "unary": {
        const operand = node.operator === "!" ? undefined : this.value(node.operand);
        if (node.operator === "NOT")
          return operand?.width === undefined ? undefined : bitsCode(`~${operand.text}`, 0, operand.width);
        return node.operator === "!" ? { text: this.test(node) } : operand && { text: `(0 - ${operand.text})` };
      }
      case "call": {
        const argument = node.args.length === 1 && node.args[0] ? this.value(node.args[0]) : undefined;
        const text = argument && standardCall(node.name, argument);
        return text === undefined ? undefined : { text };
      }
      case "binary":
        return node.operator === "&&" || node.operator === "||" ? { text: this.test(node) } : this.#binary(node);
      default:
        return undefined;
    }
  }

  #binary({ operator, left: first, right: second }: ExpressionOf<"binary">): NumberCode | undefined {
    const [left, right] = [this.value(first), this.value(second)];
    if (!left || !right) return undefined;
    const [a, b] = [left.text, right.text];
    if (operator === "::") return joinedCode(left, right);
    if (operator === "<<" || operator === "^")
      return { text: operator === "^" ? `(${a} ** ${b})` : `(${a} * 2 ** ${b})` };
    if (operator === ">>" || operator === "DIV" || operator === "DIVRM")
      return { text: `Math.floor(${a} / ${operator === ">>" ? "2 ** " : ""}${b})` };
    if (operator === "MOD") return { text: `((${a} % ${b} + ${b}) % ${b})` };
    const written = OPERATORS[operator];
    if (written === undefined) return undefined;
    const text = `(${a} ${written} ${b})`;
    return left.width !== undefined && /^[-+*&|^]$/.test(written) ? bitsCode(text, 0, left.width) : { text };
  }
}
