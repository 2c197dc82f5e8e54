import type { ByteSource } from "../formats/media/source.ts";

/** A bar for long work. It shows only on a terminal, and only once the work has proved slow. */
export interface Progress {
  update(done: number): void;
  stop(): void;
}

/** All that a command knows of its process, so that tests can run commands in theirs. */
export interface Terminal {
  /** Whether stdout is a terminal, which must get neither raw bytes nor control characters. */
  readonly isInteractive: boolean;
  /** Whether the reader of stdout has gone. That is no fault: what is written then is dropped. */
  readonly isClosed: boolean;
  /** Data, to stdout. The caller may use the buffer again afterwards. */
  write(data: string | Uint8Array): void;
  /** One line to stderr, made safe to show. */
  say(message: string): void;
  /** All of stdin. */
  readInput(): Uint8Array | ByteSource;
  progress(label: string, total: number): Progress;
}
