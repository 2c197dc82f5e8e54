// The common lines of a dump from where they say what they hold, as steps between bytes and JSON.
import type { Charset } from "../../codecs/charset.ts";
import { charsets, iso646 } from "../../codecs/charsets.ts";
import type { LayoutOptions } from "../../codecs/cursor.ts";
import { jsonText } from "../../codecs/json.ts";
import type { Layout } from "../../codecs/layout.ts";
import { spellingsOf } from "../../codecs/transcription/characters.ts";
import { transcriberOf } from "../../codecs/transcription/compile.ts";
import { ContentStep } from "../../codecs/transcription/leaves.ts";
import { Literal } from "../../codecs/transcription/literal.ts";
import type { Step } from "../../codecs/transcription/step.ts";
import { shownOptions } from "./entries.ts";

/** Compiling a form costs as much as many lines, so a dump with ever new ones is not worth it. */
export const MOST_FORMS = 64;

export const KEYS = {
  name: new Literal('{"name":'),
  gap: new Literal(',"gap":true'),
  offset: new Literal(',"offset":'),
  length: new Literal(',"length":'),
  fill: new Literal(',"fill":"'),
} as const;

const CLOSE = new Literal("}");

export function structuredForm(layout: Layout, options: LayoutOptions | undefined): Step | undefined {
  const value = transcriberOf(layout, options);
  if (value === undefined) return undefined;
  const members = jsonText({ structure: layout.name, options: shownOptions(options) }).slice(1, -1);
  const head = new Literal(`,${members},"value":`);
  return {
    print(from, json) {
      json.literal(head);
      const isDone = value.print(from, json) && from.at === from.end;
      json.literal(CLOSE);
      return isDone;
    },
    scan: (json, to) => json.take(head) && value.scan(json, to) && to.at === to.end && json.take(CLOSE),
  };
}

/** Bytes with no structure, as text or hex. */
export function plainForm(charset: Charset): Step | undefined {
  if (!charsets.includes(charset)) return undefined;
  const text = new Literal(`${charset === iso646 ? "" : `,"charset":${jsonText(charset.name)}`},"text":"`);
  return new ContentStep(spellingsOf(charset), undefined, 0, {
    text,
    hex: new Literal(',"hex":"'),
    end: new Literal('"}'),
  });
}
