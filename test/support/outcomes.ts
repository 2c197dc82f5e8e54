import { PlatterError } from "../../codecs/index.ts";

/** What an action gives, or its refusal. Anything else that it throws is a fault. */
export function outcomeOf<Result>(action: () => Result) {
  try {
    return { result: action() };
  } catch (error) {
    if (!(error instanceof PlatterError)) throw error;
    return { refusal: error.message };
  }
}
