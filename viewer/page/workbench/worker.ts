// The script of the workbench's worker.
import { serve, type Order } from "../../workbench/protocol.ts";

/** The buffers in a result's lists of bytes. Moving them to the page costs nothing, where copying would. */
function buffersIn(result: unknown): ArrayBuffer[] {
  type Bytes = readonly Uint8Array<ArrayBuffer>[];
  const { blobs = [], outputs = [] } = (result ?? {}) as { blobs?: Bytes; outputs?: readonly { pieces: Bytes }[] };
  return [...blobs, ...outputs.flatMap(({ pieces }) => pieces)].map(({ buffer }) => buffer);
}

addEventListener("message", ({ data }: MessageEvent<Order>) => {
  void serve(data, (reply) => postMessage(reply, { transfer: reply.kind === "done" ? buffersIn(reply.result) : [] }));
});
