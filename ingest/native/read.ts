import { type Document, isNode, isPair, isScalar, LineCounter, parseAllDocuments, visit } from "yaml";
import { canonical } from "../../asl/canonical.js";
import { parseDeclarations, parseExpression, parseStatements } from "../../asl/parse.js";
import type { Model } from "../../schema/model.js";
import { ArmdbError, messageOf } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { checkedModel } from "../checked-model.js";
import { englishCondition } from "../conditions/english.js";
import { textOf } from "../conditions/stored.js";
import type { Report } from "../report.js";
import type { Path, Problem } from "../validate.js";
import { documentProblem } from "./size.js";
import { respell, unifySpellings, withoutCopyMarks } from "./spellings.js";

export const looksNative = (text: string): boolean =>
  /(?:^[^\S\r\n\u2028\u2029]*|[{,]\s*)["']?armdb["']?\s*:/m.test(text);

function parseYaml(text: string, path: string): { documents: Document[]; lines: LineCounter } {
  const lines = new LineCounter();
  const documents = parseAllDocuments(text, { lineCounter: lines, merge: true, prettyErrors: false });
  for (const document of documents) {
    const [problem] = [...document.errors, ...document.warnings];
    if (problem?.code === "RESOURCE_EXHAUSTION")
      throw new ArmdbError(`${path}: it is nested more than ${LIMITS.documentDepth} deep`);
    if (problem) throw new ArmdbError(`${path}:${lines.linePos(problem.pos[0]).line}: ${problem.message}`);
    // Hexadecimal numbers may be wider than a double, and 010 must not turn into ten unnoticed.
    visit(document, {
      Pair(_, pair, path) {
        // An encoding's value is a plain number, like its mask.
        if (path.some((outer) => isPair(outer) && isScalar(outer.key) && outer.key.value === "encodings")) return;
        const keepsText =
          isScalar(pair.key) && /^(value|offset|release|name|meaning|size)$/.test(String(pair.key.value));
        if (!keepsText || !isScalar(pair.value) || typeof pair.value.value !== "number") return;
        // Some programs write every number with a point. In a release or a name, the point belongs to the text.
        const isQuantity = isScalar(pair.key) && /^(value|offset|size)$/.test(String(pair.key.value));
        pair.value.value = isQuantity ? pair.value.source?.replace(/^(\d+)\.0+$/, "$1") : pair.value.source;
      },
    });
  }
  return { documents: documents.filter(({ contents }) => !isScalar(contents) || contents.value !== null), lines };
}

function lineOf(text: string, path: Path, key?: string): number {
  const { documents, lines } = parseYaml(text, "");
  for (let length = path.length; length >= 0; length--) {
    const node = documents[0]?.getIn(path.slice(0, length), true);
    const items: unknown[] = isNode(node) && "items" in node && length === path.length ? node.items : [];
    const pair = items.find((item) => isPair(item) && isScalar(item.key) && item.key.value === key);
    const found = isPair(pair) ? pair.key : node;
    if (isNode(found) && found.range) return lines.linePos(found.range[0]).line;
  }
  return 1;
}

/** Parses every piece of pseudocode, and rewrites each condition in its stored spelling. */
function readPseudocode(
  node: unknown,
  path: Path,
  report: Report,
  fail: (problem: Problem) => never,
  around: Readonly<Record<string, unknown>> = {},
): void {
  if (typeof node !== "object" || node === null) return;
  const owner = node as Record<string, unknown>;
  // An instruction says these for its classes too.
  const inherited = { dialect: owner.dialect ?? around.dialect, incomplete: owner.incomplete ?? around.incomplete };
  const dialect = inherited.dialect === "ASL0" ? "ASL0" : "ASL1";
  for (const [key, value] of Object.entries(owner)) {
    const inner = [...path, Array.isArray(node) ? Number(key) : key];
    if (typeof value !== "string") readPseudocode(value, inner, report, fail, inherited);
    else if (inherited.incomplete === undefined || key === "when") {
      try {
        if (key === "when" && /^when /i.test(value)) owner[key] = englishCondition(value, report);
        else if (key === "when") owner[key] = textOf(canonical(parseExpression(value)));
        else if (path.at(-1) === "constraints") owner[key] = textOf(canonical(parseExpression(value))) ?? "TRUE";
        else if (/^(rules|decode|postdecode|execute)$/.test(key)) parseStatements(value, dialect);
        else if (key === "text" && path[0] === "pseudocode") parseDeclarations(value, dialect);
      } catch (error) {
        if (!(error instanceof ArmdbError)) throw error;
        fail({ path: inner, message: `in the pseudocode, ${error.message}` });
      }
    }
  }
}

function parseDocument(text: string, path: string): unknown {
  const bounded = (document: unknown): unknown => {
    const problem = documentProblem(document, text.length + LIMITS.aliasCharacters);
    if (problem) throw new ArmdbError(`${path}: ${problem}`);
    return document;
  };
  try {
    if (/^\s*\{/.test(text) && text.length > 2 ** 20) return bounded(JSON.parse(text));
    const { documents } = parseYaml(text, path);
    if (documents.length !== 1)
      throw new ArmdbError(`${path}: it holds ${documents.length} YAML documents, and must hold one`);
    // Through JSON, so that an alias becomes a copy of its own.
    return JSON.parse(
      JSON.stringify(
        bounded(documents[0]?.toJS({ maxAliasCount: LIMITS.yamlAliases })),
        (_, value: unknown) => value ?? undefined,
      ),
    );
  } catch (error) {
    throw error instanceof ArmdbError ? error : new ArmdbError(`${path}: ${messageOf(error).split("\n")[0]}`);
  }
}

/** Reads the native format. An error gives the line that it is about. */
export function readNative(written: string, path: string, report: Report): Model {
  const text = withoutCopyMarks(written);
  const fail = ({ path: where, message, key }: Problem): never => {
    const place = where
      .map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`))
      .join("")
      .slice(1);
    const line = text.length > 2 ** 24 ? "" : `:${lineOf(text, where, key)}`;
    throw new ArmdbError(`${path}${line}: ${place && `${place}: `}${message}`);
  };
  const document = parseDocument(text, path);
  respell(document);
  return checkedModel(document, fail, (model) => {
    unifySpellings(model);
    readPseudocode(model, [], report, fail);
    for (const items of Object.values(model)) {
      if (Array.isArray(items)) for (const item of items) if (typeof item === "object") item.file ??= report.file;
    }
  });
}
