export const isPdf = (_bytes: Buffer): boolean => false;

export async function textOfPdf(_bytes: Buffer, _path: string): Promise<string> {
  return "";
}
