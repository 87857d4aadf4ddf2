import { Header } from "tar";

export type Files = Readonly<Record<string, string | Buffer>>;

export function tarOf(files: Files) {
  const members = Object.entries(files).flatMap(([path, content]) => {
    const bytes = Buffer.from(content);
    const header = Buffer.alloc(512);
    new Header({ path, size: bytes.length, type: "File", mode: 0o644 }).encode(header);
    return [header, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return Buffer.concat([...members, Buffer.alloc(1024)]);
}

export const registerPage = (name: string, commit?: string) =>
  `<register_page><registers><register execution_state="AArch64"><reg_short_name>${name}</reg_short_name></register></registers>${
    commit ? `<commit_id>${commit}</commit_id>` : ""
  }</register_page>`;
