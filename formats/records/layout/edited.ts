// Numbers as an edited picture prints them, such as `$1,234.50CR`.
import type { Charset } from "../../../codecs/charset.ts";
import { InputError } from "../../../codecs/errors.ts";
import { unitsFrom, type Units } from "./amounts.ts";
import { decimalRange, digitsOf, zoned, type Numeral } from "./numerals.ts";
import { countOf, CURRENCY_SIGNS, runsOf, pictureScale, widthOf, type Run } from "./picture.ts";

/** `zero`: a digit that is not shown while it is a leading zero. `lead`: the first place of a floating symbol. */
type Role = "digit" | "zero" | "lead" | "point" | "sign" | "fixed" | "inserted";

interface Place {
  readonly role: Role;
  readonly symbol: string;
}

export interface EditedPicture {
  readonly places: readonly Place[];
  readonly width: number;
  readonly digits: number;
  readonly scale: number;
  /** The symbol that moves up to the first digit shown. */
  readonly floating: string | undefined;
  /** It starts with S, which folds the sign into the last digit. Cobrix and cb2xml allow that; IBM does not. */
  readonly isPunched: boolean;
}

const WIDEST = 255;
const SIGNS = ["+", "-", "CR", "DB"];

function roleOf(symbol: string, point: string): Role {
  if (symbol === "9") return "digit";
  if (symbol === "Z" || symbol === "*") return "zero";
  if (symbol === point) return "point";
  if (SIGNS.includes(symbol)) return "sign";
  return CURRENCY_SIGNS.includes(symbol) ? "fixed" : "inserted";
}

/** The runs with the first place of a floating symbol set apart as `<`. */
function withLead(runs: readonly Run[], floating: string | undefined): Run[] {
  const first = runs.findIndex(({ symbol }) => symbol === floating);
  return runs.flatMap((run, index) => {
    if (index !== first) return run;
    return [{ symbol: "<", count: 1 }, ...(run.count > 1 ? [{ ...run, count: run.count - 1 }] : [])];
  });
}

/** Undefined for a picture that shows no one number. */
export function editedPicture(picture: string, hasDecimalComma: boolean): EditedPicture | undefined {
  const given = runsOf(picture);
  const [point, width] = [hasDecimalComma ? "," : ".", widthOf(given)];
  if (width > WIDEST || countOf(given, ..."AEGNUX") > 0) return undefined;
  const floating = [..."+-", ...CURRENCY_SIGNS].find((symbol) => countOf(given, symbol) > 1);
  const runs = withLead(given, floating);
  const scale = pictureScale(runs, (symbol) => "9Z*".includes(symbol) || symbol === floating, point);
  const places = runs.flatMap(({ symbol, count }): Place[] => {
    if ("SP".includes(symbol)) return [];
    if (symbol === "V") return [{ role: "point", symbol: "" }];
    const role = symbol === "<" ? "lead" : symbol === floating ? "zero" : roleOf(symbol, point);
    return Array.from({ length: count }, () => ({ role, symbol }));
  });
  const roles = places.map(({ role }) => role);
  const isPunched = countOf(given, "S") > 0;
  const signs =
    roles.filter((role) => role === "sign").length + Number(isPunched) + Number(SIGNS.includes(floating ?? ""));
  const order = roles.filter((role) => role !== "inserted" && role !== "point").join(" ");
  const isInOrder = /^(sign )?(fixed )?(sign )?(lead )?(zero ?)*(digit ?)*(fixed ?)?(sign)?$/.test(order);
  if (scale === undefined || Math.abs(scale) > 63 || signs > 1 || !isInOrder) return undefined;
  if (isPunched && roles.at(-1) !== "digit") return undefined;
  const digits = roles.filter((role) => role === "digit" || role === "zero").length;
  return { places, width, digits, scale, floating, isPunched };
}

function signText(symbol: string, isNegative: boolean): string {
  if (symbol === "+") return isNegative ? "-" : "+";
  return isNegative || !SIGNS.includes(symbol) ? symbol : " ".repeat(symbol.length);
}

function print({ places, digits: count, floating, width }: EditedPicture, units: Units): string {
  const [digits, isNegative] = [digitsOf(units, count), units[0] === "-"];
  const fill = places.some(({ symbol }) => symbol === "*") ? "*" : " ";
  if (units === "0" && places.every(({ role }) => role !== "digit")) {
    if (fill === " ") return fill.repeat(width);
    return places.map(({ role, symbol }) => (role === "point" ? symbol : fill.repeat(symbol.length))).join("");
  }
  const shown: string[] = [];
  let [next, lastHidden, isShowing] = [0, -1, false];
  for (const { role, symbol } of places) {
    const digit = role === "digit" || role === "zero" ? digits[next++] : undefined;
    isShowing ||= role === "digit" || role === "point" || (digit ?? "0") !== "0";
    const isHidden = !isShowing && (role === "zero" || role === "lead" || (role === "inserted" && lastHidden >= 0));
    if (isHidden) lastHidden = shown.length;
    shown.push(isHidden ? fill : (digit ?? (symbol === "B" ? " " : signText(symbol, isNegative))));
  }
  if (floating !== undefined) shown[lastHidden] = signText(floating, isNegative);
  return shown.join("");
}

/** Takes more than `print` gives: zeroes that might have been hidden, and a plus where a space would do. */
function scan(picture: EditedPicture, text: string): Units | undefined {
  const { places, floating = "" } = picture;
  const hidden = SIGNS.includes(floating) ? " +-" : floating === "" ? " *" : ` ${CURRENCY_SIGNS}`;
  let [digits, at, isNegative, isShowing] = ["", 0, false, false];
  for (const { role, symbol } of places) {
    const found = text.slice(at, (at += symbol.length));
    if ((role === "digit" || role === "zero") && found >= "0" && found <= "9")
      [digits, isShowing] = [digits + found, true];
    else if (role === "sign") {
      if (![symbol, " ", "  ", "+", "-"].includes(found)) return undefined;
      isNegative = found === "-" || (found === symbol && symbol !== "+");
    } else if (role === "fixed") {
      if (!CURRENCY_SIGNS.includes(found)) return undefined;
    } else if (role === "point") {
      if (found !== symbol) return undefined;
      isShowing = true;
    } else if (role !== "inserted" || found !== (symbol === "B" ? " " : symbol)) {
      if (isShowing || role === "digit" || !hidden.includes(found)) return undefined;
      isNegative ||= found === "-";
    }
  }
  return digits === "" ? undefined : unitsFrom(digits, isNegative);
}

export function edited(picture: EditedPicture, charset: Charset): Numeral {
  const { places, width, digits, floating = "", isPunched } = picture;
  const lacking = [floating, ...places.map(({ symbol }) => symbol)].find(
    (symbol) => symbol.length === 1 && charset.codeOf(symbol.charCodeAt(0)) < 0,
  );
  if (lacking !== undefined) throw new InputError(`${charset.name} lacks the "${lacking}" of the picture`);
  const isSigned = isPunched || SIGNS.includes(floating) || places.some(({ role }) => role === "sign");
  const zero = print(picture, "0");
  const punched = (length: number): Numeral => zoned(length, "embedded", charset);
  const [lastDigit, lastTwo] = [punched(1), punched(2)];
  return {
    ...decimalRange(digits, isSigned),
    sortingBytes: 0,
    read(bytes, at) {
      const text = charset.decode(bytes, at, at + width);
      if (!isPunched) return text === zero ? "0" : scan(picture, text);
      // After a 1, even a zero shows its sign.
      const last = lastTwo.read(Uint8Array.of(charset.codeAt("1", 0), bytes[at + width - 1]), 0);
      const magnitude = last && scan(picture, text.slice(0, -1) + last.at(-1));
      return magnitude && unitsFrom(magnitude, last?.[0] === "-");
    },
    write(bytes, at, units) {
      bytes.set(charset.encode(print(picture, units)), at);
      if (isPunched) lastDigit.write(bytes, at + width - 1, (units[0] === "-" ? "-" : "") + units.at(-1));
    },
  };
}
