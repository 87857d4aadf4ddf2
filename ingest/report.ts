import type { Diagnostic } from "../schema/model.js";

/** Takes the diagnostics about one subject in one file. */
export class Report {
  readonly diagnostics: Diagnostic[];
  readonly file: string;
  readonly subject: string;

  constructor(diagnostics: Diagnostic[], file: string, subject = file) {
    this.diagnostics = diagnostics;
    this.file = file;
    this.subject = subject;
  }

  about(subject: string): Report {
    return new Report(this.diagnostics, this.file, subject);
  }

  error(message: string, original?: string): void {
    this.#add("error", message, original);
  }

  warning(message: string, original?: string): void {
    this.#add("warning", message, original);
  }

  note(message: string, original?: string): void {
    this.#add("note", message, original);
  }

  #add(severity: Diagnostic["severity"], message: string, original: string | undefined): void {
    this.diagnostics.push({ severity, source: this.file, subject: this.subject, message, original });
  }
}
