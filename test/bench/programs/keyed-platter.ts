import { Draft } from "platter";
import { editImageFiles, openImageFile } from "platter/host";
import { Engine, orThrow, type Task } from "platter/toss";
import { KEY_LENGTH } from "../data.ts";
import { exercise, KEYED_LENGTH, KEYED_RECORDS } from "./keyed.ts";

const name = "ACCOUNTS";

function edit(path: string, action: (task: Task) => void): void {
  const { drafts, flush, close } = editImageFiles([path]);
  const task = new Engine(drafts).task();
  action(task);
  orThrow(task.close());
  flush();
  close();
}

exercise({
  create(path) {
    const keys = [{ items: [{ offset: 0, length: KEY_LENGTH }] }];
    const parameters = { name, recordLength: KEYED_LENGTH, sections: [{ records: KEYED_RECORDS }], keys };
    edit(path, (task) => orThrow(task.open(parameters, "DOUT")));
  },
  write(path, _keys, records) {
    edit(path, (task) => {
      const { file } = orThrow(task.open(name, "INOUT"));
      records.forEach((record) => orThrow(file.writeIndexed(record)));
    });
  },
  open(path) {
    const image = openImageFile(path);
    const { file } = orThrow(new Engine(new Draft(image)).task().open(name));
    const options = { into: new Uint8Array(KEYED_LENGTH) };
    return {
      read: (keys, use) => keys.forEach((key) => use(orThrow(file.readIndexed(key, options)).record)),
      close() {
        orThrow(file.close());
        image.close();
      },
    };
  },
});
