import { ebcdic037, iso646 } from "../../../../codecs/charsets.ts";
import { UsageError } from "../../../../codecs/errors.ts";
import { Draft, mediumOf, type Image } from "../../../media/draft.ts";
import { fieldsIn, isAnsi, labelFormOf, type LabelForm } from "../../../media/labels/label.ts";
import { volumeLabel } from "../../../media/labels/layouts.ts";
import { readLabelledVolume, type LabelledVolume } from "../../../media/labels/volume.ts";
import type { RibValues } from "../../macro/keywords.ts";
import { Reel } from "../../tape/reel.ts";
import { labelledParts, type LabelledPart } from "../../tape/tape-parts.ts";
import { halt } from "../outcome.ts";

/** One reel of a file's set, and what its standard labels say. */
export class Volume {
  readonly reel: Reel;
  /** Undefined for a tape without standard labels. */
  readonly labelled: LabelledVolume | undefined;
  readonly parts: readonly LabelledPart[];

  constructor(readonly image: Image) {
    const medium = mediumOf(image);
    if (medium.kind !== "tape") throw new UsageError(`${medium.name} is not a tape`);
    const form = labelFormOf(medium);
    this.reel = new Reel(medium, image instanceof Draft ? image : undefined);
    this.labelled = form && readLabelledVolume(medium, form);
    this.parts = this.labelled === undefined ? [] : labelledParts(this.reel, this.labelled);
  }

  get name(): string {
    return this.reel.tape.name;
  }

  get standard(): LabelledVolume {
    if (this.labelled?.labels[0]?.identifier === "VOL1") return this.labelled;
    return halt("label mismatch", `FILABL=STD needs a VOL1 label, and ${this.name} has none`);
  }

  get serial(): string {
    return fieldsIn(this.standard.labels, volumeLabel, this.standard.form)?.serial ?? "";
  }

  /** Whether it has standard labels and nothing else. */
  get isEmpty(): boolean {
    return this.labelled?.sections.length === 0 && this.labelled.unlabelled.length === 0;
  }

  checkWritable(): void {
    if (this.reel.draft === undefined) halt("write protected", `${this.name} was not given as a draft`);
    const fault = this.reel.tape.findings().find(({ severity }) => severity === "error");
    if (fault !== undefined)
      halt("write protected", `${this.name} has errors: at offset ${fault.offset} ${fault.message}`);
  }

  /** The form of its labels, which the RIB must not contradict. */
  formFor(rib: RibValues): LabelForm {
    const { form } = this.standard;
    this.checkForm(formAsked(rib, form));
    return form;
  }

  checkForm(wanted: LabelForm): void {
    const { form } = this.standard;
    if (isAnsi(form) !== isAnsi(wanted))
      halt("label mismatch", `${this.name} is in ${isAnsi(form) ? "ASCII" : "EBCDIC"}`);
    if (form.isNumbered !== wanted.isNumbered) {
      halt("label mismatch", `${this.name} has ${form.isNumbered ? "" : "no "}block numbers`);
    }
  }
}

/** The form that TRANS and BKNO ask for. TRANS=YES means nothing to a tape. */
export function formAsked({ TRANS = "YES", BKNO }: RibValues, otherwise?: LabelForm): LabelForm {
  return {
    charset: TRANS === "YES" ? (otherwise?.charset ?? ebcdic037) : TRANS === "ASCII" ? iso646 : ebcdic037,
    isNumbered: BKNO === undefined ? (otherwise?.isNumbered ?? false) : BKNO === "YES",
  };
}
