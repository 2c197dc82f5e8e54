import { describe, expect, it } from "vitest";
import { toHex } from "../../../../codecs/index.ts";
import type { Draft } from "../../../../formats/index.ts";
import { Engine, orThrow, type LogicalFile } from "../../../../formats/os3/index.ts";
import { ebcdic, expectSound, textsOf, volumesOf } from "../packs.ts";
import { everything, fileOn, fill, got, itemsOn, opened, prepped, rawItems, rest, tapeOf, write } from "./support.ts";

const on = (volumes: Draft | Draft[], more = {}) => ({ device: "tape", volumes, ...more }) as const;
const OUT = "FILABL=STD,TYPEFLE=OUTPUT";
const PAIRS = "RCFM=FIXBLK,RCSZ=2,BFSZ=4";
const WORDS = ["ONE", "TWO", "THREE", "FOUR", "FIVE"];
const ascii = (item: string | Uint8Array) => String.fromCharCode(...(item as Uint8Array));

function labelled(rib = PAIRS, records = ["AA", "BB", "CC"], more = {}, tape = prepped()) {
  write(opened(on(tape, more), `${OUT},${rib}`), records);
  return tape;
}

describe("standard labels (4.1.1.2.5.2.2, C.2)", () => {
  const forms = ["BKNO=NO", "BKNO=YES", "TRANS=ASCII", "TRANS=ASCII,BUFOFF=4,BKNO=YES"];
  const formats = ["FIXUNB,RCSZ=8", "FIXBLK,RCSZ=8,BFSZ=28", "VARUNB", "VARBLK,BFSZ=24", "UNDEF"];

  it.each(forms.flatMap((form) => formats.map((format) => `RCFM=${format},${form}`)))(
    "%s is written, extended, and read both ways",
    (rib) => {
      const tape = labelled(rib, WORDS.slice(0, 3));
      write(opened(on(tape), "FILABL=STD", { extend: true }), WORDS.slice(3));
      const file = opened(on(tape), "FILABL=STD,LENCHK=YES");
      expect(file.opened).toMatchObject({ existing: true, recordFormat: /RCFM=(\w+)/.exec(rib)![1] });
      expect(rest(file)).toEqual(WORDS);
      expect(rest(opened(on(tape), "FILABL=STD,READ=BACK"))).toEqual(WORDS.toReversed());
      const volumes = volumesOf(tape);
      expect(Array.from(volumes.records("FILE"), ({ bytes }) => volumes.charsetOf().decode(bytes).trimEnd())).toEqual(
        WORDS,
      );
      expectSound(tape);
    },
  );

  it("lie around the data, with the defaults of appendix C.2", () => {
    expect(itemsOn(labelled())).toEqual(["VOL1", "HDR1", "HDR2", "*", "AABB", "CC", "*", "EOF1", "EOF2", "*", "*"]);
    expect(opened(on(prepped()), OUT).opened).toMatchObject({
      recordFormat: "FIXUNB",
      recordSize: 256,
      bufferSize: 256,
    });
  });

  it("number blocks, counting tape marks", () => {
    const numbers = rawItems(labelled(`${PAIRS},BKNO=YES`)).map((item) =>
      typeof item === "string" ? item : toHex(item, 0, 3),
    );
    expect(numbers.join(" ")).toBe("000001 000002 000003 * 100005 100006 * 200008 200009 * *");
  });

  it("put decimal lengths in ASCII blocks, which LENCHK checks", () => {
    const rib = "RCFM=VARBLK,TRANS=ASCII,BUFOFF=4";
    const items = rawItems(labelled(rib, ["ONE", "THREE"]));
    expect(ascii(items[4])).toBe("00200007ONE0009THREE");
    (items[4] as Uint8Array)[3]++;
    expect(everything(opened(on(tapeOf(items)), "FILABL=STD"))).toEqual(["ONE", "THREE"]);
    expect(opened(on(tapeOf(items)), "FILABL=STD,LENCHK=YES").input()).toMatchObject({ filenameC: 0x10 });
  });

  it.each(["RCSZ=4", "BFSZ=8", "RCFM=UNDEF", "BKNO=YES", "TRANS=ASCII"])("refuse to extend with %s", (rib) => {
    expect(got(fileOn(on(labelled())).open(`FILABL=STD,${rib}`, { extend: true }))).toBe("label mismatch");
  });

  it.each([
    ["RCSZ=80,BFSZ=80", 80, 800],
    ["RCSZ=80,BFSZ=800", 800, 400],
    ["RCSZ=80", 256, 800],
    ["RCFM=FIXBLK,RCSZ=80,BFSZ=240", 240, 250],
    ["RCFM=FIXBLK,RCSZ=80,BFSZ=250,TRANS=ASCII", 250, 245],
  ])("made with %s are extended with BFSZ=%i, and not with %i", (rib, same, other) => {
    const tape = labelled(rib, ["AA"]);
    const again = (size: number) => `FILABL=STD,${rib.replace(/,BFSZ=\d+/, "")},BFSZ=${size}`;
    for (const record of ["BB", "CC"]) write(opened(on(tape), again(same), { extend: true }), [record]);
    expect(got(fileOn(on(tape)).open(again(other), { extend: true }))).toBe("label mismatch");
    const file = opened(on(tape), "FILABL=STD");
    expect([file.opened?.recordFormat, ...rest(file)]).toEqual([
      rib.includes("FIXBLK") ? "FIXBLK" : "FIXUNB",
      "AA",
      "BB",
      "CC",
    ]);
    expectSound(tape);
  });

  it.each([
    ["BFSZ=512", 256],
    ["BFSZ=80", 80],
    ["BFSZ=1024,RCFM=FIXBLK", 256],
  ])("give a new file with %s records of %i", (rib, recordSize) => {
    expect(opened(on(prepped()), `${OUT},${rib}`).opened).toMatchObject({ recordSize });
  });

  it("give way on input to the RIB, and rule out AUTOIO where they say that records are blocked", () => {
    expect(rest(opened(on(labelled()), "FILABL=STD,RCSZ=1"))).toEqual([..."AABBCC"]);
    expect(got(fileOn(on(labelled())).open("FILABL=STD,AUTOIO=YES"))).toBe("invalid specification");
  });

  it("have no records after CD$INIT, even with CD$IEXT (A.1)", () => {
    const tape = labelled();
    const file = opened(on(tape), `FILABL=STD,${PAIRS}`, { extend: true, initialise: true });
    expect(file.opened).toMatchObject({ existing: false, writable: true });
    write(file, ["DD"]);
    expect(textsOf(tape, "FILE")).toEqual(["DD"]);
    expectSound(tape);
  });

  it("add a file after the last, and lose none unasked", () => {
    const tape = labelled(PAIRS, ["DD"], { file: "SECOND" }, labelled());
    const tries = [
      fileOn(on(tape)).open(OUT),
      fileOn(on(tape)).open("FILABL=STD", { extend: true }),
      fileOn(on(tape)).open("TYPEFLE=OUTPUT"),
      fileOn({ device: "tape", volumes: tape.medium, file: "NEW" }).open(OUT),
    ];
    expect(new Set(tries.map(got))).toEqual(new Set(["write protected"]));
    expect(
      [on(tape, { file: "second" }), on(tape, { sequence: 2 })].map((each) => rest(opened(each, "FILABL=STD"))),
    ).toEqual([["DD"], ["DD"]]);
    expect(got(fileOn(on(tape, { file: "THIRD" })).open("FILABL=STD"))).toBe("file not found");
    expectSound(tape);
    labelled(PAIRS, [], { sequence: 1, file: "ONLY" }, tape);
    expect(volumesOf(tape).files.map(({ name }) => name)).toEqual(["ONLY"]);
    expect(rest(opened(on(tape), "FILABL=STD"))).toEqual([]);
    expectSound(tape);
  });

  it("leave the file closed and the tape free when its name cannot be written", () => {
    const [job, tape] = [new Engine().job(), prepped()];
    const file = job.assign("BAD", on(tape, { file: "€" }));
    expect(() => file.open(OUT)).toThrow("not in the ebcdic-037 character set");
    expect([file.isOpen, job.assign("GOOD", on(tape)).open(OUT).ok, job.close().ok]).toEqual([false, true, true]);
    expectSound(tape);
  });

  it("report a lost block before the end of the file", () => {
    expect(everything(opened(on(tapeOf(rawItems(labelled()).toSpliced(4, 1))), "FILABL=STD"))).toEqual([
      "CC",
      "trailer wrong",
    ]);
    const numbered = rawItems(labelled("RCSZ=2,BKNO=YES")).toSpliced(4, 1);
    expect(everything(opened(on(tapeOf(numbered)), "FILABL=STD"))).toEqual([
      "block number wrong",
      "BB",
      "CC",
      "trailer wrong",
    ]);
  });

  it("leave the draft alone until CLOSE, and the tape to one file", () => {
    const [tape, job] = [prepped(), new Engine().job()];
    const before = tape.toBytes();
    orThrow(job.assign("ONE", on(tape)).open(OUT));
    fill(job.file("ONE"), ["AA"]);
    expect([got(job.assign("TWO", on(tape)).open(OUT)), tape.toBytes()]).toEqual(["share conflict", before]);
    orThrow(job.close());
    expect(textsOf(tape, "ONE")).toEqual(["AA"]);
  });
});

describe("tapes without standard labels (4.1.1.2.5.2.2)", () => {
  it.each([
    ["TPMARK=YES", ["*", "AABB", "CC", "*", "*"]],
    ["TPMARK=NO", ["AABB", "CC", "*", "*"]],
  ])("with %s", (rib, items) => {
    const tape = tapeOf(["*"]);
    write(opened(on(tape), `TYPEFLE=OUTPUT,${PAIRS},${rib}`), ["AA", "BB", "CC"]);
    expect(itemsOn(tape)).toEqual(items);
    write(opened(on(tape), PAIRS, { extend: true }), ["DD"]);
    expect(rest(opened(on(tape), `${PAIRS},READ=BACK`))).toEqual(["DD", "CC", "BB", "AA"]);
  });

  it("stay where CLRW=NO leaves them, for OPRW=NO", () => {
    const file = fileOn(on(tapeOf(["*"])));
    for (const record of ["AA", "BB"]) {
      orThrow(file.open("RCSZ=2,TYPEFLE=OUTPUT,OPRW=NO,CLRW=NO"));
      write(file, [record]);
    }
    const read = (rib: string) => (orThrow(file.open(`RCSZ=2,${rib}`)), [...rest(file), got(file.close())][0]);
    expect(["OPRW=NO,READ=BACK", "OPRW=NO,CLRW=NO", "OPRW=NO,CLRW=YES", "OPRW=NO"].map(read)).toEqual([
      "BB",
      "AA",
      "BB",
      "AA",
    ]);
  });

  it.each([
    ["NO", ["AA", "data check", "CC"]],
    ["SKIP", ["AA", "CC"]],
    ["IGNORE", ["AA", "BB", "CC"]],
  ])("meet a bad block with ERROPT=%s", (option, seen) => {
    expect(everything(opened(on(tapeOf(["AA", "BB", "CC", "*"], [1])), `RCSZ=2,ERROPT=${option}`))).toEqual(seen);
  });

  it("report blocks of the wrong length", () => {
    expect(everything(opened(on(tapeOf(["AAB", "CCDDEE", "FF", "*"])), PAIRS))).toEqual([
      "AA",
      "wrong length",
      "wrong length",
      "FF",
    ]);
  });

  it("pass over checkpoints when asked", () => {
    const tape = tapeOf(["AA", "// CHKPT //1", "CORE", "// CHKPT //2", "BB", "*"]);
    const read = (rib: string) => rest(opened(on(tape), `RCFM=UNDEF,${rib}`));
    expect([read("CKPTREC=YES"), read("CKPTREC=YES,READ=BACK"), read("CKPTREC=NO").length]).toEqual([
      ["AA", "BB"],
      ["BB", "AA"],
      5,
    ]);
  });
});

describe("user labels (4.1.1.2.5.2.2, 4.1.2.19)", () => {
  it("are not processed at the close of a volume that DMFEV leaves on input", () => {
    const tapes = [prepped("ONE"), prepped("TWO")];
    write(opened(on(tapes, { reelBytes: 1 }), `${OUT},RCSZ=2`), ["AA", "BB"]);
    const file = fileOn(on(tapes));
    void [file.open("FILABL=STD,ULABEL=YES"), file.endLabels()];
    expect([file.endVolume().labels?.stage, got(file.endLabels()), got(file.input())]).toEqual(["open", "done", "BB"]);
  });

  function readLabels(file: LogicalFile) {
    const labels: string[] = [];
    for (let next; (next = file.label()).ok;) labels.push(file.textOf(next.label!).trimEnd());
    return labels;
  }

  it("interrupt OPEN and CLOSE, eight at most", () => {
    const tape = prepped();
    const file = fileOn(on(tape));
    expect(file.open(`${OUT},RCSZ=2,ULABEL=YES`)).toMatchObject({
      conditionCode: 2,
      labels: { stage: "open", input: false },
    });
    expect([file.output("AA"), file.label("UTL1"), file.label(ebcdic("UHL1"))].map(got)).toEqual([
      "invalid macro sequence",
      "label mismatch",
      "invalid record size",
    ]);
    expect([..."123456789"].map((digit) => got(file.label(`UHL${digit}`))).slice(7)).toEqual([
      "done",
      "no more labels",
    ]);
    expect(file.endLabels().opened?.recordSize).toBe(2);
    expect(fill(file, ["AA"]).close().labels?.stage).toBe("file close");
    expect([file.label("UTL1 SUM"), file.endLabels(), file.endLabels()].map(got)).toEqual([
      "done",
      "done",
      "file not open",
    ]);

    expect(file.open("FILABL=STD,ULABEL=YES").labels).toEqual({ stage: "open", input: true });
    expect(readLabels(file)).toHaveLength(8);
    file.endLabels();
    expect([...rest(file), got(file.label()), got(file.close()), ...readLabels(file)]).toEqual([
      "AA",
      "invalid macro sequence",
      "labels required",
      "UTL1 SUM",
    ]);
    expect(rest(opened(on(tape), "FILABL=STD"))).toEqual(["AA"]);
    expectSound(tape);
  });

  it("interrupt a change of volume twice, and then finish the imperative", () => {
    const tapes = [prepped("ONE"), prepped("TWO")];
    const file = fileOn(on(tapes, { reelBytes: 1 }));
    file.open(`${OUT},RCSZ=2,ULABEL=YES`);
    file.endLabels();
    file.output("AA");
    const stage = ({ labels }: { labels?: { stage: string } }) => labels?.stage;
    expect(
      [file.output("BB"), file.label("UTL1"), file.endLabels(), file.label("UHL1"), file.endLabels()].map(stage),
    ).toEqual(["volume close", "volume close", "open", "open", undefined]);
    file.close();
    file.endLabels();
    expect(itemsOn(tapes[0]).slice(4)).toEqual(["AA", "*", "EOV1", "EOV2", "UTL1", "*", "*"]);
    file.open("FILABL=STD,ULABEL=YES");
    expect([file.endLabels(), file.input(), file.input(), file.endLabels(), file.endLabels()].map(got)).toEqual([
      "done",
      "AA",
      "labels required",
      "labels required",
      "BB",
    ]);
    expectSound(tapes);
  });

  it.each([
    ["YES", ["HEAD", "*", "AA", "*", "TAIL", "*", "*"]],
    ["NO", ["HEAD", "AA", "*", "TAIL", "*", "*"]],
  ])("of any form, with TPMARK=%s", (mark, items) => {
    const [tape, rib] = [tapeOf(["*"]), `FILABL=NSTD,RCFM=UNDEF,ULABEL=YES,TPMARK=${mark}`];
    const file = fileOn(on(tape));
    void [
      file.open(`${rib},TYPEFLE=OUTPUT`),
      file.label("HEAD"),
      file.endLabels(),
      file.output("AA"),
      file.close(),
      file.label("TAIL"),
      file.endLabels(),
    ];
    expect(itemsOn(tape)).toEqual(items);
    file.open(rib);
    expect(file.label().label).toEqual(ebcdic("HEAD"));
    file.endLabels();
    expect([...rest(file), got(file.close()), ...readLabels(file)]).toEqual(["AA", "labels required", "TAIL"]);
  });
});

describe("several volumes (4.1.2.11)", () => {
  it("take a file in sections, which DMFEV ends early", () => {
    const [tapes, lines] = [[prepped("ONE"), prepped("TWO"), prepped("THREE")], new Array<string>()];
    const file = fill(opened(on(tapes), `${OUT},${PAIRS}`, { console: (line) => lines.push(line) }), [
      "AA",
      "BB",
      "CC",
    ]);
    orThrow(file.endVolume());
    write(file, ["DD"]);
    write(opened(on(tapes), "FILABL=STD", { extend: true }), ["EE"]);
    expect(lines).toEqual(["MOUNT TWO FOR FILE"]);
    expect(textsOf(tapes, "FILE")).toEqual(["AA", "BB", "CC", "DD", "EE"]);
    const reader = opened(on(tapes), "FILABL=STD");
    expect([reader.input(), reader.endVolume(), reader.input(), reader.endVolume(), reader.input()].map(got)).toEqual([
      "AA",
      "done",
      "DD",
      "done",
      "end of file",
    ]);
    expect(got(fileOn(on(tapes)).open("FILABL=STD,READ=BACK"))).toBe("invalid specification");
    expect(got(fileOn(on(tapes[1])).open("FILABL=STD"))).toBe("label mismatch");
    expect(() => rest(opened(on([tapes[0], tapes[2]]), "FILABL=STD"))).toThrow("does not start with section 2");
    expectSound(tapes);
  });

  it("end with an error that still lets the file be closed", () => {
    const tape = prepped();
    const file = fill(opened(on(tape, { reelBytes: 244 }), `${OUT},RCSZ=2`), ["AA", "BB"]);
    expect(file.output("CC")).toMatchObject({ condition: "no next volume", filenameC: 0x20 });
    orThrow(file.close());
    expect(textsOf(tape, "FILE")).toEqual(["AA", "BB"]);
    expectSound(tape);
  });

  it("need no labels", () => {
    const tapes = [tapeOf(["*"]), tapeOf(["*"])];
    write(opened(on(tapes, { reelBytes: 4 }), "TYPEFLE=OUTPUT,RCSZ=2"), ["AA", "BB", "CC"]);
    expect(itemsOn(tapes[1])).toEqual(["*", "CC", "*", "*"]);
    expect(rest(opened(on(tapes), "RCSZ=2"))).toEqual(["AA", "BB", "CC"]);
  });
});

describe("DMCTL and DMAPY (4.1.2.12 to 4.1.2.14, B.4)", () => {
  it("move an input tape", () => {
    const file = opened(on(tapeOf(["AABB", "CCDD", "EE", "*", "FF", "*"])), PAIRS);
    const after = (code: Parameters<LogicalFile["control"]>[0]) => (orThrow(file.control(code)), got(file.input()));
    expect((["FSR", "BSR", "RELSE", "FSF", "BSF", "REW"] as const).map(after)).toEqual([
      "CC",
      "CC",
      "EE",
      "FF",
      "end of file",
      "AA",
    ]);
    const steps = [
      file.control("WTM"),
      file.control("BSF"),
      file.output("GG"),
      file.control("RUN"),
      file.input(),
      file.close(),
    ];
    expect(steps.map(got)).toEqual([
      "invalid macro sequence",
      "end of tape",
      "invalid imperative",
      "done",
      "tape unloaded",
      "done",
    ]);
  });

  it("write short blocks and tape marks, and erase", () => {
    const tape = tapeOf(["*"]);
    const file = opened(on(tape), `TYPEFLE=OUTPUT,TPMARK=NO,${PAIRS}`);
    expect(file.output("AA").room).toBe(2);
    void [
      file.control("TRUNC"),
      file.output("BB"),
      file.control("WTM"),
      file.output("CC"),
      file.control("BSR"),
      file.control("ERG"),
    ];
    write(file, ["DD"]);
    expect(itemsOn(tape)).toEqual(["AA", "BB", "*", "DD", "*", "*"]);
  });

  it("keep the labels of a tape that is rewound while it is written", () => {
    const tape = prepped();
    const file = fill(opened(on(tape), `${OUT},${PAIRS}`), ["AA"]);
    expect([file.control("REW"), file.output("BB"), file.close()].map(got)).toEqual([
      "done",
      "invalid macro sequence",
      "done",
    ]);
    expect(textsOf(tape, "FILE")).toEqual(["AA"]);
    expectSound(tape);
  });

  it("do not turn input into output at the cost of a later file, or in another format", () => {
    const tape = labelled(PAIRS, ["ZZ"], { file: "LATER" }, labelled());
    expect(got(opened(on(tape), "FILABL=STD").apply("TYPEFLE=OUTPUT"))).toBe("write protected");
    const last = opened(on(tape, { file: "LATER" }), "FILABL=STD,RCFM=UNDEF");
    expect([last.apply("TYPEFLE=OUTPUT"), last.input()].map(got)).toEqual(["label mismatch", "ZZ"]);
    expectSound(tape);
  });

  it("turn input into output and back", () => {
    const tape = labelled("RCSZ=2");
    const file = opened(on(tape), "FILABL=STD");
    file.input();
    orThrow(file.apply("TYPEFLE=OUTPUT"));
    orThrow(fill(file, ["XX"]).apply("TYPEFLE=INPUT"));
    expect(rest(file)).toEqual(["AA", "XX"]);
    orThrow(file.apply("READ=BACK"));
    expect(rest(file)).toEqual(["XX", "AA"]);
    expectSound(tape);
  });
});
