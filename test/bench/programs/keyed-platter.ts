import { Draft } from "platter";
import { editImageFiles, openImageFile } from "platter/host";
import { Engine, orThrow } from "platter/toss";
import { KEY_LENGTH } from "../data.ts";
import { exercise, KEYED_LENGTH } from "./keyed.ts";

const name = "ACCOUNTS";

exercise({
  write(path, _keys, records) {
    const edit = editImageFiles([path]);
    const keys = [{ items: [{ offset: 0, length: KEY_LENGTH }] }];
    const parameters = { name, recordLength: KEYED_LENGTH, sections: [{ records: records.length }], keys };
    const { file } = orThrow(new Engine(edit.drafts).task().open(parameters, "DOUT"));
    for (const record of records) orThrow(file.writeIndexed(record));
    orThrow(file.close());
    edit.flush();
    edit.close();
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
