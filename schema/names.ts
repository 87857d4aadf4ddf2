const INDEX = /<\w+>/;

/** The name of one element of an array: `DBGWCR<n>_EL1` at 1 is `DBGWCR1_EL1`. */
export function elementName(name: string, variable: string, index: number): string {
  return name.replaceAll(`<${variable}>`, String(index));
}

/** The name by which pseudocode indexes an array: `DBGWCR_EL1`. */
export const arrayName = (name: string): string => name.replace(INDEX, "");

/** The form in which a name is indexed: upper case, with any array variable emptied. */
export const nameKey = (name: string): string => name.trim().replace(/\s+/g, " ").replace(INDEX, "<>").toUpperCase();

/** Each array that a name could be an element of: `AMEVCNTR015_EL0` may be element 15 of `AMEVCNTR0<>_EL0`. */
export function arrayKeys(name: string): { key: string; index: number }[] {
  const key = nameKey(name);
  return [...key.matchAll(/\d+/g)].flatMap(({ index: start, 0: digits }) =>
    [...digits].flatMap((digit, at) =>
      digit === "0" && at < digits.length - 1
        ? []
        : [
            {
              key: `${key.slice(0, start + at)}<>${key.slice(start + digits.length)}`,
              index: Number(digits.slice(at)),
            },
          ],
    ),
  );
}
