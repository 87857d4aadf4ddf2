import { unique } from "../../support/collections.js";
import type { Report } from "../report.js";

/** Gathers what a page has lost and does not settle, which is why its object cannot be executed. */
export class Damage {
  readonly report: Report;
  readonly #reasons: string[] = [];

  constructor(report: Report) {
    this.report = report;
  }

  add(reason: string, original?: string): void {
    this.report.warning(`incomplete: ${reason}`, original);
    this.#reasons.push(reason);
  }

  get incomplete(): string | undefined {
    const reasons = unique(this.#reasons);
    const more = reasons.length > 3 ? `; and ${reasons.length - 3} more, which \`armdb check\` lists` : "";
    return reasons.length === 0 ? undefined : `in the page text, ${reasons.slice(0, 3).join("; ")}${more}`;
  }
}
