/** A command line that is wrong in itself, whatever the database holds. It ends with status 2. */
export class UsageError extends Error {}
