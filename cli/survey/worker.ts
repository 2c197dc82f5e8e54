// The entry point of a survey's worker threads.
import { parentPort, workerData } from "node:worker_threads";
import { PlatterError } from "../../codecs/errors.ts";
import { READY, type Job, type Reply, type Setting } from "../../viewer/survey/jobs.ts";
import { resultOf } from "./examine.ts";
import { OutputError } from "./report-files.ts";

function replyTo(job: Job): Reply {
  try {
    return { result: resultOf(job, workerData as Setting) };
  } catch (error) {
    if (error instanceof OutputError) return { fatal: error.message };
    return {
      failure: error instanceof PlatterError ? error.message : `internal error: ${String(error)}. Please report it`,
    };
  }
}

parentPort?.on("message", (job: Job) => parentPort?.postMessage(replyTo(job)));
parentPort?.postMessage(READY);
