// The entry point of the worker threads when there are plugins. It is not packed, so that they share its library.
import { parentPort, workerData } from "node:worker_threads";
import { PlatterError } from "../../codecs/errors.ts";
import { READY, type Reply, type Setting } from "../../viewer/survey/jobs.ts";
import { loadPlugins } from "../plugins/load.ts";

try {
  await loadPlugins((workerData as Setting).plugins);
  await import("./worker.ts");
} catch (error) {
  if (!(error instanceof PlatterError)) throw error;
  // The main thread could load it, so it does something that a worker may not.
  const reply: Reply = { fatal: error.message };
  parentPort?.on("message", () => parentPort?.postMessage(reply));
  parentPort?.postMessage(READY);
}
