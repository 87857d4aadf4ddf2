/** A failure that the user can mend. Its message names the cause and is printed without a stack trace. */
export class ArmdbError extends Error {
  override name = "ArmdbError";
}

/** A name that the database does not hold, with the names that come closest. */
export class NotFoundError extends ArmdbError {
  override name = "NotFoundError";
  readonly suggestions: readonly string[];

  constructor(what: string, suggestions: readonly string[] = []) {
    super(suggestions.length > 0 ? `${what}. Did you mean ${suggestions.join(", ")}?` : what);
    this.suggestions = suggestions;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For a value that the surrounding code has shown to exist, where the type checker cannot see it. */
export function present<T>(value: T | undefined | null, what = "value"): T {
  if (value === undefined || value === null) throw new Error(`internal error: missing ${what}`);
  return value;
}

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
  SQLITE_FULL: "the disk is full",
  SQLITE_CANTOPEN: "the file cannot be created",
  SQLITE_IOERR_WRITE: "writing failed, perhaps because the disk is full",
  EROFS: "the file system is read-only",
};

export function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

export function describeSystemError(error: unknown): string {
  return SYSTEM_ERRORS[codeOf(error)] ?? messageOf(error);
}
