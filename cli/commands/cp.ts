import { UsageError } from "../../codecs/errors.ts";
import { command } from "../command.ts";

export default command({
  operands: "",
  flags: {},
  examples: [],
  run(): never {
    throw new UsageError("cp is not built yet");
  },
});
