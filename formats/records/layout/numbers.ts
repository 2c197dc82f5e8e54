// The fields that hold an exact number.
import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { sixbit } from "../../../codecs/charsets.ts";
import { InputError, refuse } from "../../../codecs/errors.ts";
import { amountText, unitsOf } from "./amounts.ts";
import type { Codec, Defaults } from "./codec.ts";
import type { FieldDefinition, Sign } from "./definition.ts";
import { edited, editedPicture, type EditedPicture } from "./edited.ts";
import { binary, digitPairs, hasSign, packed, zoned, type BitRange, type Numeral } from "./numerals.ts";

const LONGEST_NUMBER = { uint: 16, int: 16, zoned: 64, packed: 32, edited: 255 };
/** An edited field is always a string. */
const LONGEST_SAFE = { uint: 6, int: 6, zoned: 15, packed: 8, edited: 0 };

export function bitRangeOf({ bit = 0, bits }: FieldDefinition, width: number): BitRange {
  if (bit + (bits ?? 1) > width) throw new InputError(`its bits run past the ${width} that its length gives`);
  return { bit, bits: bits ?? width - bit };
}

function signOf({ sign }: FieldDefinition, { charset, sign: usual }: Defaults): Sign {
  const own = usual ?? (charset === sixbit ? "system-ten" : undefined);
  if (sign === "embedded") return own ?? sign;
  return sign ?? own ?? (hasSign("minus", charset) ? "minus" : "none");
}

function zonedNumeral(field: FieldDefinition, defaults: Defaults): Numeral {
  const [sign, { charset }] = [signOf(field, defaults), defaults];
  if (sign === "absent") throw new InputError(`the "sign" of a zoned field that has none is "none"`);
  if (!hasSign(sign, charset)) throw new InputError(`${charset.name} lacks the characters of the sign "${sign}"`);
  if (field.length === 1 && (sign === "leading" || sign === "trailing"))
    throw new InputError("a sign of its own leaves no room for a digit");
  return zoned(field.length, sign, charset, field.signFirst);
}

function pictureOf({ picture = "", decimalComma = false, length }: FieldDefinition): EditedPicture {
  const parsed = editedPicture(picture, decimalComma);
  if (parsed === undefined)
    throw new InputError(`the picture ${picture} does not show one number; make the field text`);
  if (parsed.width !== length)
    throw new InputError(`the picture ${picture} has ${parsed.width} characters, not ${length}`);
  return parsed;
}

function numeralOf(field: FieldDefinition, defaults: Defaults): Numeral {
  const { type, length, sign } = field;
  if (type === "zoned") return zonedNumeral(field, defaults);
  if (type === "edited") return edited(pictureOf(field), defaults.charset);
  if (type !== "packed")
    return binary(length, type === "int", field.byteOrder === "little", bitRangeOf(field, 8 * length));
  if (sign === "absent") return digitPairs(length);
  if (sign !== undefined && sign !== "none")
    throw new InputError(`the "sign" of a packed field can only be "none" or "absent"`);
  return packed(length, sign === undefined);
}

function blankWhenZero(numeral: Numeral, length: number, { space }: Charset): Numeral {
  return {
    ...numeral,
    sortingBytes: 0,
    storage: undefined,
    read: (bytes, at) => (isFilledWith(bytes, space, at, at + length) ? "0" : numeral.read(bytes, at)),
    write(bytes, at, units) {
      if (units === "0") bytes.fill(space, at, at + length);
      else numeral.write(bytes, at, units);
    },
  };
}

export function numberCodec(field: FieldDefinition, type: keyof typeof LONGEST_NUMBER, defaults: Defaults): Codec {
  const { length } = field;
  if (length > LONGEST_NUMBER[type])
    throw new InputError(`a ${type} field has at most ${LONGEST_NUMBER[type]} bytes, not ${length}`);
  const [plain, scale] = [numeralOf(field, defaults), type === "edited" ? pictureOf(field).scale : (field.scale ?? 0)];
  const numeral = field.blankWhenZero === true ? blankWhenZero(plain, length, defaults.charset) : plain;
  const isSafe = scale === 0 && length <= (field.sign === "absent" ? 7 : LONGEST_SAFE[type]);
  const range = [numeral.minimum, numeral.maximum].map((limit) => amountText(String(limit), scale)).join(" to ");
  // Zoned zeros are the number 0, so here only bytes of zero can mean "no value".
  const blank = field.blank && new Uint8Array(length).fill(field.blank === "spaces" ? defaults.charset.space : 0);
  return {
    kind: "number",
    scale,
    sortingBytes: numeral.sortingBytes,
    blank,
    storage: numeral.storage && { kind: "number", digits: numeral.storage, blank, scale, isSafe },
    read(record, at) {
      const units = numeral.read(record, at);
      return units && (isSafe ? Number(units) : amountText(units, scale));
    },
    write(record, at, value) {
      const units = unitsOf(value, scale);
      const count = BigInt(units);
      if (count < numeral.minimum || count > numeral.maximum) refuse(value, `a number from ${range}`);
      numeral.write(record, at, units);
    },
  };
}
