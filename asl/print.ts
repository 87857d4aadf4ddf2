import { printExpression, printPatterns, printType, printTypedName } from "./print-expression.js";
import type { Block, Declaration, Expression, Signature, Statement, Type } from "./tree.js";

const indented = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);
const body = (block: Block): string[] => indented(block.flatMap(statementLines));
const clause = (lead: string, value: Expression | undefined): string =>
  value ? ` ${lead} ${printExpression(value)}` : "";
const typed = (lead: string, type: Type | undefined): string => (type ? ` ${lead} ${printType(type)}` : "");
const section = (heading: string, block: Block | undefined): string[] => (block ? [heading, ...body(block)] : []);

function statementLines(statement: Statement): string[] {
  switch (statement.kind) {
    case "declare": {
      const names = statement.destructure ? `(${statement.names.join(", ")})` : statement.names.join(", ");
      return [`${statement.storage} ${names}${typed(":", statement.type)}${clause("=", statement.value)};`];
    }
    case "assign":
      return [`${printExpression(statement.target)} = ${printExpression(statement.value)};`];
    case "perform":
      return [`${printExpression(statement.call)};`];
    case "if": {
      const branches = statement.branches.flatMap((branch, position) =>
        section(`${position === 0 ? "if" : "elsif"} ${printExpression(branch.test)} then`, branch.body),
      );
      return [...branches, ...section("else", statement.otherwise), "end;"];
    }
    case "case": {
      const arms = statement.arms.flatMap((arm) =>
        section(`when ${printPatterns(arm.patterns)}${clause("where", arm.guard)} =>`, arm.body),
      );
      const otherwise = section("otherwise =>", statement.otherwise);
      return [`case ${printExpression(statement.subject)} of`, ...indented([...arms, ...otherwise]), "end;"];
    }
    case "for": {
      const range = `${printExpression(statement.from)}${clause(statement.down ? "downto" : "to", statement.to)}`;
      return [
        `for ${statement.variable} = ${range}${clause("looplimit", statement.limit)} do`,
        ...body(statement.body),
        "end;",
      ];
    }
    case "while":
      return [
        `while ${printExpression(statement.test)}${clause("looplimit", statement.limit)} do`,
        ...body(statement.body),
        "end;",
      ];
    case "repeat":
      return [
        "repeat",
        ...body(statement.body),
        `until ${printExpression(statement.until)}${clause("looplimit", statement.limit)};`,
      ];
    case "return":
      return [statement.value ? `return ${printExpression(statement.value)};` : "return;"];
    case "assert":
      return [`assert ${printExpression(statement.test)};`];
    case "throw":
      return [`throw ${printExpression(statement.value)};`];
    case "try": {
      const catchers = statement.catchers.flatMap((catcher) =>
        section(`when ${catcher.name ? `${catcher.name} : ` : ""}${printType(catcher.type)} =>`, catcher.body),
      );
      const otherwise = section("otherwise =>", statement.otherwise);
      return ["try", ...body(statement.body), "catch", ...indented([...catchers, ...otherwise]), "end;"];
    }
    case "pass":
      return ["pass;"];
  }
}

function printSignature(keyword: string, { qualifiers, name, parameters, args }: Signature): string {
  const braces = parameters.map((parameter) => `${parameter.name}${typed(":", parameter.type)}`).join(", ");
  const brackets = args.map((argument) => `${argument.byReference ? "&" : ""}${printTypedName(argument)}`).join(", ");
  return [...qualifiers, keyword, `${name}${braces && `{${braces}}`}(${brackets})`].join(" ");
}

function declarationLines(declaration: Declaration): string[] {
  switch (declaration.kind) {
    case "function": {
      const header = `${printSignature("func", declaration)}${typed("=>", declaration.returns)}${clause("recurselimit", declaration.limit)}`;
      return declaration.body ? [header, "begin", ...body(declaration.body), "end;"] : [`${header};`];
    }
    case "accessor": {
      const header = `${printSignature("accessor", declaration)} <=> ${printTypedName(declaration.value)}`;
      const halves = (["getter", "setter"] as const).flatMap((half) =>
        declaration[half] ? [...section(half, declaration[half]), "end;"] : [],
      );
      return halves.length > 0 ? [header, "begin", ...indented(halves), "end;"] : [`${header};`];
    }
    case "type":
      return [`type ${declaration.name}${typed("of", declaration.type)};`];
    case "global":
      return [
        `${declaration.storage} ${declaration.name}${typed(":", declaration.type)}${clause("=", declaration.value)};`,
      ];
  }
}

export function printStatements(block: Block): string {
  return block.flatMap(statementLines).join("\n");
}

export function printDeclarations(declarations: readonly Declaration[]): string {
  return declarations.map((declaration) => declarationLines(declaration).join("\n")).join("\n\n");
}
