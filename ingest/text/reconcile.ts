import { bitsOf } from "../../schema/compare/encodings.js";
import type { ClassModel, EncodingModel, InstructionModel } from "../../schema/instruction.js";
import type { Diagnostic } from "../../schema/model.js";
import { compareText, groupBy } from "../../support/collections.js";
import { type Sourced, titleOf } from "../part.js";
import { Report } from "../report.js";
import { bothConditions } from "../rows/alternatives.js";
import { WITHOUT_BITS } from "./instruction.js";

type Page = Sourced<InstructionModel>;

interface Placed {
  readonly page: Page;
  readonly owner: ClassModel;
  readonly encoding: EncodingModel;
}

/** An encoding as a scan prints it, whether or not its diagram could be read. */
interface Printed {
  readonly className: string;
  readonly template: string;
  readonly encoding?: EncodingModel;
}

const placedIn = (page: Page): Placed[] =>
  page.item.classes.flatMap((owner) => owner.encodings.map((encoding) => ({ page, owner, encoding })));
const squeezed = (text: string | undefined): string => (text ?? "").replace(/\s/g, "").toLowerCase();
const stemOf = (template: string): string => /^\w*/.exec(template)?.[0] ?? "";

function printedIn(page: Page): Printed[] {
  const unread = page.item.notes.filter(({ topic }) => topic === WITHOUT_BITS).map(({ text }) => text.split("\n"));
  return [
    ...placedIn(page).map(({ owner, encoding }) => ({
      className: owner.name ?? "",
      template: encoding.template,
      encoding,
    })),
    ...unread.map(([className = "", template = ""]) => ({ className, template })),
  ];
}

/** The encoding of another source that a printed one stands for. Its bits may be wrong, so its template counts too. */
function rivalOf(
  { className, template, encoding }: Printed,
  { item }: Page,
  candidates: readonly Placed[],
): Placed | undefined {
  const scored = candidates.map((rival) => {
    const sameBits = encoding !== undefined && bitsOf(encoding) === bitsOf(rival.encoding);
    const sameTemplate = template !== "" && squeezed(template) === squeezed(rival.encoding.template);
    const sameHeading = squeezed(item.name) === squeezed(rival.page.item.name);
    const sameClass = className !== "" && squeezed(rival.owner.name) === squeezed(className);
    // A template that is cut short, or that a later release spells otherwise, still begins the same.
    const sameStart =
      template !== "" && squeezed(template).slice(0, 12) === squeezed(rival.encoding.template).slice(0, 12);
    const isRival = sameBits || sameTemplate || (sameHeading && sameClass && (sameStart || template === ""));
    const signs = [sameTemplate, sameHeading, sameBits, sameClass];
    return {
      rival,
      score:
        isRival && item.state === rival.page.item.state ? signs.reduce((sum, sign) => 2 * sum + Number(sign), 0) : 0,
    };
  });
  return scored.reduce<(typeof scored)[number] | undefined>(
    (best, each) => (each.score > (best?.score ?? 0) ? each : best),
    undefined,
  )?.rival;
}

/** Gives the rival of each printed encoding, and reports those whose bits differ. */
function compared(
  scan: Page,
  rivals: ReadonlyMap<string, Placed[]>,
  diagnostics: Diagnostic[],
): Map<Printed, Placed | undefined> {
  const pairs = printedIn(scan).map((printed) => {
    const { encoding, template } = printed;
    const rival = rivalOf(printed, scan, rivals.get(encoding?.mnemonic ?? stemOf(template)) ?? []);
    if (rival) {
      const report = new Report(diagnostics, scan.item.file ?? scan.source.name, rival.encoding.name);
      const own = encoding ? bitsOf(encoding) : "no readable diagram";
      if (own === bitsOf(rival.encoding)) report.note(`${titleOf(rival.page)} has the same bits as ${titleOf(scan)}`);
      else
        report.warning(
          `sources disagree: ${titleOf(rival.page)} has bits ${bitsOf(rival.encoding)}, and ${titleOf(scan)} has ${own}. The first is kept`,
        );
    }
    return [printed, rival] as const;
  });
  return new Map(pairs);
}

const byMnemonic = (pages: readonly Page[]): Map<string, Placed[]> =>
  groupBy(pages.flatMap(placedIn), ({ encoding }) => stemOf(encoding.template) || encoding.mnemonic);

/** Of the scans of one page, the least damaged. Two scans can go wrong in the same way, so neither confirms the other. */
function bestScan(scans: readonly Page[], diagnostics: Diagnostic[]): Page {
  const damage = ({ item }: Page): number => item.incomplete?.length ?? 0;
  const [best, ...others] = scans.toSorted(
    (a, b) =>
      placedIn(b).length - placedIn(a).length ||
      damage(a) - damage(b) ||
      compareText(JSON.stringify(a.item), JSON.stringify(b.item)),
  ) as [Page, ...Page[]];
  for (const other of others) {
    new Report(diagnostics, other.item.file ?? other.source.name, best.item.id).note(
      `it is another scan of the page in ${best.item.file}, which is no more damaged and is kept`,
    );
    compared(other, byMnemonic([best]), diagnostics);
  }
  return best;
}

/** The page with each encoding replaced by what `change` gives, and without the classes that this empties. */
function withEncodings(page: Page, change: (encoding: EncodingModel) => EncodingModel[]): Page {
  const classes = page.item.classes.flatMap((owner) => {
    const encodings = owner.encodings.flatMap(change);
    return encodings.length === 0 && owner.encodings.length > 0 ? [] : [{ ...owner, encodings }];
  });
  return { ...page, item: { ...page.item, classes } };
}

/** Scans of one page have one heading and one opening. Other pages with their id are numbered. */
function distinctPages(scans: readonly Page[], diagnostics: Diagnostic[]): Page[] {
  return [...groupBy(scans, ({ item }) => `${item.state} ${item.id}`).values()].flatMap((namesakes) => {
    const pages = groupBy(namesakes, ({ item }) => `${item.brief}`.replace(/[^A-Za-z]/g, "").toLowerCase());
    return [...pages]
      .sort(([a], [b]) => compareText(a, b))
      .map(([, group], at) => {
        const best = bestScan(group, diagnostics);
        if (at === 0) return best;
        const id = `${best.item.id}_page${at + 1}`;
        const renamed = withEncodings(best, (encoding) => [
          { ...encoding, name: encoding.name.replace(best.item.id, id) },
        ]);
        return { ...renamed, item: { ...renamed.item, id } };
      });
  });
}

/**
 * All the instructions: `others`, and what page text adds to them. A better source's encoding displaces a scan's. But where
 * that source has no pseudocode, as the JSON has none, it confirms the bits of a whole scan, which can then be executed.
 */
export function reconcileInstructions(
  scanned: readonly Page[],
  others: readonly Page[],
  diagnostics: Diagnostic[],
): Page[] {
  if (scanned.length === 0) return [...others];
  const rivals = byMnemonic(others);
  const pairings = new Map(scanned.map((scan) => [scan, compared(scan, rivals, diagnostics)]));
  const isCovered = (scan: Page): boolean => {
    const found = [...(pairings.get(scan)?.values() ?? [])];
    return found.length > 0 && found.every((rival) => rival !== undefined);
  };
  const displaced = new Set<EncodingModel>();
  const lends = ({ item }: Page, encoding: EncodingModel, rival: Placed): boolean =>
    item.incomplete === undefined &&
    item.execute !== undefined &&
    rival.page.item.execute === undefined &&
    !rival.encoding.alias &&
    bitsOf(encoding) === bitsOf(rival.encoding);
  const useful = scanned.filter(
    (scan) =>
      !isCovered(scan) ||
      [...(pairings.get(scan) ?? [])].some(
        ([{ encoding }, rival]) => encoding && rival && lends(scan, encoding, rival),
      ),
  );
  const added = distinctPages(useful, diagnostics).flatMap((scan) => {
    const pairs = [...compared(scan, rivals, [])];
    const page = withEncodings(scan, (encoding) => {
      const rival = pairs.find(([printed]) => printed.encoding === encoding)?.[1];
      if (!rival) return [encoding];
      if (!lends(scan, encoding, rival) || displaced.has(rival.encoding)) return [];
      displaced.add(rival.encoding);
      const when = bothConditions(rival.owner.when, rival.encoding.when);
      return [{ ...encoding, name: rival.encoding.name, when, unverified: undefined }];
    });
    return placedIn(page).length > 0 || pairs.every(([, rival]) => !rival) ? [page] : [];
  });
  const kept = others.flatMap((page) => {
    if (!placedIn(page).some(({ encoding }) => displaced.has(encoding))) return [page];
    const rest = withEncodings(page, (encoding) => (displaced.has(encoding) ? [] : [encoding]));
    return rest.item.classes.length > 0 ? [rest] : [];
  });
  return [...kept, ...added];
}
