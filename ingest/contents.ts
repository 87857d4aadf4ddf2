import type { Model, ModelInput } from "../schema/model.js";
import { ArmdbError } from "../support/errors.js";
import { checkedModel } from "./checked-model.js";
import type { InputFile } from "./inputs/files.js";

export const PROPRIETARY = "Arm's proprietary notice: not to be redistributed";

export type Contents = Omit<ModelInput, "armdb">;

/** What a reader made of one of Arm's files, as a checked model. */
export function checked(contents: Contents, file: InputFile): Model {
  return checkedModel({ armdb: 1, ...contents }, ({ path, message }) => {
    throw new ArmdbError(`${file.path}: ${message} (at ${path.map(String).join(".")})`);
  });
}
