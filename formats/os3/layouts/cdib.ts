import { ebcdic037 } from "../../../codecs/charsets.ts";
import { provisional } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, u16, u8, uint } from "../../../codecs/fields/integers.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { dependentArea, independentArea, listOrder, OUTCOMES } from "./cdib-areas.ts";
import { functionCodes, namesByCode } from "./codes.ts";
import { deviceOption } from "./device-option.ts";
import { cdi, inCdi } from "./sources.ts";

export const CDIB_ID = 0x11;
const CDIB_SIZE = 0x2c;

const described = inCdi("A.1");

export const cdib = layout(
  "os3.cdib",
  {
    title: "Common data interface block",
    source: cdi("A.1"),
    size: CDIB_SIZE,
    charset: ebcdic037,
    options: {
      device: deviceOption,
      outcome: {
        meaning: "What the CDIB's two areas hold, where its function and status do not tell",
        choices: OUTCOMES,
      },
    },
    sample: {
      function: "DMINP",
      filename: "MASTER",
      status: { exception: true },
      independent: { variant: "failed", filenameC: { variant: "disk", endOfFile: true }, errorCode: "exception" },
    },
    sampleOptions: { device: "disk" },
  },
  {
    id: withDefault(u8("11 hex, which tells a CDIB from a DTF (CD$ID)", described), CDIB_ID),
    length: withDefault(u8("The block's length (CD$LGTH)", described), CDIB_SIZE),
    function: enumeration(
      u8("The imperative (CD$FCOD)", provisional("the place is documented; of the codes only DMOUT's is")),
      namesByCode(functionCodes),
    ),
    control1: u8("More about the function (CD$FCTL1)", described),
    filename: text(8, "The logical (LFD) file name (CD$FNME)", described),
    flags: group("Set by the program (CD$IFLG)", described, {
      initialise: flag("OPEN is to erase the file (CD$INIT)", listOrder),
      extend: flag("OPEN is to extend a tape file (CD$IEXT)", listOrder),
      fcbInCore: flag("The request area has the file control block's address (CD$IFCB)", listOrder),
      suppressMessages: flag("Show no error messages (CD$IMSUP)", inCdi("A.1 and A.3")),
      cannedMessages: flag("DMOUT expands canned messages (CD$ICMSG)", listOrder),
      unnamed: uint(11, "No name is known", listOrder),
    }),
    status: group("Set by data management (CD$ISTAT)", described, {
      successful: flag("The function succeeded (CD$ISUCC)", inCdi("A.1 and A.3")),
      optionalFile: flag("The file is optional and absent (CD$IOPT)", listOrder),
      exception: flag("A special condition, not an error (CD$IEXC)", listOrder),
      unnamed: uint(13, "No name is known", listOrder),
    }),
    link: u16("The file's place in the open file table (CD$LINK)", described),
    control2: u8("More about the function (CD$FCTL2)", described),
    control3: u8("More about the function (CD$FCTL3)", described),
    independent: independentArea,
    dependent: dependentArea,
  },
);
