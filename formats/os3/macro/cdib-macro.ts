// The CDIB macro of section 4.1.1.1.
import { InputError } from "../../../codecs/errors.ts";
import { findByName, suggestion } from "../../../codecs/nearest.ts";
import { aBoolean, aString, optionsArgument, unlessIndex, type Shape } from "../../media/options.ts";
import { cdib } from "../layouts/cdib.ts";
import { functionCodes, type FunctionName } from "../layouts/codes.ts";
import { parseMacroCall, type Macro, type MacroCall } from "./call.ts";
import { cdibCodes, symbolOf } from "./cdib-codes.ts";
import { refuseProvisional } from "./review.ts";

export interface CdibOptions {
  /** Sets the function code, as an imperative macro would before its call. The CDIB macro leaves it zero. */
  readonly imperative?: FunctionName;
  /** The text of the CDIB's DSECT, whose codes replace the provisional ones. */
  readonly equates?: string;
  /** Refuse a CDIB that uses any provisional code. */
  readonly strict?: boolean;
}

export interface AssembledCdib {
  readonly bytes: Uint8Array;
  /** The logical file name in it; empty if the program is to supply one. */
  readonly filename: string;
  /** The provisional codes that the bytes use. */
  readonly provisional: readonly string[];
  readonly warnings: readonly string[];
}

export const DSECT = "the CDIB's DSECT";

const OPTIONS: Shape<CdibOptions> = { imperative: aString, equates: aString, strict: aBoolean };
const CDIB: Macro = { name: "CDIB", keywords: ["FILENAME"] };
const LONGEST_LABEL = 7;
const NO_NAME = "with neither a label nor FILENAME the filename is blank, and the program must fill it in";

function refusal(fault: string): InputError {
  return new InputError(`${fault} (section 4.1.1.1)`);
}

/** A listing has numbers to the left of the label, which is then the only word that starts with none. */
function labelIn({ heading }: MacroCall): string | undefined {
  const isFromListing = /^\s*\d[\dA-F]{3,}\s|^\s+\d/.test(heading);
  const words = heading.split(/[\s+]+/).filter((word) => word !== "" && !(isFromListing && /^\d/.test(word)));
  const label = words.join(" ");
  if (label === "") return undefined;
  if (!/^[A-Z$#@?][A-Z0-9$#@?]*$/.test(label)) throw refusal(`the label "${label}" is not a symbol`);
  if (label.length > LONGEST_LABEL) throw refusal(`the label ${label} has more than ${LONGEST_LABEL} characters`);
  return label;
}

function filenameIn({ operands }: MacroCall): string | undefined {
  const [stray] = operands.find(([keyword]) => !CDIB.keywords.includes(keyword)) ?? [];
  if (stray !== undefined) throw new InputError(`${stray} is not a CDIB keyword${suggestion(stray, CDIB.keywords)}`);
  if (operands.length > 1) throw new InputError("FILENAME is given twice");
  const filename = operands.at(0)?.[1];
  if (filename === undefined) return undefined;
  if (/[^!-~]|['&()]/.test(filename)) throw refusal(`FILENAME=${filename} must be a plain name, with no apostrophes`);
  if (filename.length > cdib.sizes.filename)
    throw refusal(`FILENAME=${filename} has more than ${cdib.sizes.filename} characters`);
  return filename;
}

/** Makes a CDIB from a macro call, such as `MASTER CDIB` or `CDIB FILENAME=PAYROLL`. */
export function assembleCdib(call: string, options: CdibOptions = {}): AssembledCdib {
  const [, word] = /^\s*(?!CDIB\b)([\w$#@]+)\s*$/i.exec(aString("the call of assembleCdib", call)) ?? [];
  if (word !== undefined) throw new InputError(`"${word}" is not a call; write "${word} CDIB" or "FILENAME=${word}"`);
  const parsed = parseMacroCall(call, CDIB);
  const { imperative, equates, strict } = optionsArgument("assembleCdib", unlessIndex(options), OPTIONS);
  const label = labelIn(parsed);
  const filename = filenameIn(parsed) ?? label ?? "";
  const codes = cdibCodes(equates);
  const name = imperative && findByName("imperative", imperative, Object.keys(functionCodes) as FunctionName[], String);
  const provisional = name && codes.provisional.has(symbolOf(name)) ? [`${symbolOf(name)} (${name})`] : [];
  if (strict === true) refuseProvisional(provisional, DSECT);
  return {
    bytes: codes.layout.encode({ filename, function: name }),
    filename,
    provisional,
    warnings: [...parsed.warnings, ...(filename === "" ? [NO_NAME] : [])],
  };
}
