import type { CommandEntry } from "./command.ts";
import { pluginFlag } from "./early-flags.ts";

/** Every command takes `--plugin`. `main` acts on it, before the command's code is loaded. */
function entry(name: string, summary: string, loadOwn: CommandEntry["load"]): CommandEntry {
  const load: CommandEntry["load"] = async () => {
    const { default: command } = await loadOwn();
    return { default: { ...command, flags: { ...command.flags, plugin: pluginFlag } } };
  };
  return { name, summary, load };
}

export const commands: readonly CommandEntry[] = [
  entry("identify", "Say what an image is", () => import("./commands/identify.ts")),
  entry("ls", "List the files on a volume or tape", () => import("./commands/ls.ts")),
  entry("extract", "Get the records of a file", () => import("./commands/extract.ts")),
  entry("grep", "Search the records of images and folders", () => import("./commands/grep.ts")),
  entry("layout", "Infer a record layout, or convert a copybook", () => import("./commands/layout.ts")),
  entry("decode", "Show an image, or a structure in a dump, as JSON", () => import("./commands/decode.ts")),
  entry("encode", "Turn JSON back into an image or a structure", () => import("./commands/encode.ts")),
  entry("validate", "Check images and report every finding", () => import("./commands/validate.ts")),
  entry("repair", "Mend a copy of an image", () => import("./commands/repair.ts")),
  entry("merge", "Make the best image from several reads of one medium", () => import("./commands/merge.ts")),
  entry("diff", "Compare the contents of two images", () => import("./commands/diff.ts")),
  entry("image", "Change an image's container, or turn a backup into a disk", () => import("./commands/image.ts")),
  entry("create", "Make an empty volume", () => import("./commands/create.ts")),
  entry("import", "Add a file to a volume, or change its records", () => import("./commands/import.ts")),
  entry("cp", "Copy a file to another volume", () => import("./commands/cp.ts")),
  entry("mv", "Rename a file", () => import("./commands/mv.ts")),
  entry("rm", "Delete a file with its indexes", () => import("./commands/rm.ts")),
  entry("convert", "Copy a TOSS volume, turning an S-file into an E-file", () => import("./commands/convert.ts")),
  entry("toss reorganise", "Reorganise a TOSS file and its indexes", () => import("./commands/toss-reorganise.ts")),
  entry("toss rebuild-indexes", "Build a TOSS file's indexes anew", () => import("./commands/toss-rebuild-indexes.ts")),
  entry("toss recover", "Replay a function log onto a TOSS backup", () => import("./commands/toss-recover.ts")),
  entry("rib", "Assemble an OS/3 RIB macro call", () => import("./commands/rib.ts")),
  entry("cdib", "Assemble an OS/3 CDIB macro call", () => import("./commands/cdib.ts")),
  entry("fcb", "Assemble a System Ten FCB, or a call such as GET", () => import("./commands/fcb.ts")),
  entry("structures", "List the structures, or show one as a table", () => import("./commands/structures.ts")),
  entry("bindings", "Generate the layouts in another language", () => import("./commands/bindings.ts")),
  entry("report", "Show an image as one self-contained web page", () => import("./commands/report.ts")),
  entry("survey", "Identify and validate a whole collection", () => import("./commands/survey.ts")),
  entry("workbench", "Write one offline page that opens any image", () => import("./commands/workbench.ts")),
  entry("completion", "Print a shell completion script", async () => ({
    default: (await import("./commands/completion.ts")).completionOf(commands),
  })),
];
