import { exercise } from "./keyed.ts";
import { peer } from "./timed.ts";

const { open } = peer("lmdb");
// With overlappingSync, a commit would return before the data is on the disk.
const settings = {
  encoding: "binary",
  keyEncoding: "binary",
  noSubdir: true,
  overlappingSync: false,
  mapSize: 2 ** 28,
};

exercise({
  write(path, keys, records) {
    const store = open({ path, ...settings });
    store.transactionSync(() => records.forEach((record, place) => store.putSync(keys[place], record)));
    store.close();
  },
  read(path, keys, use) {
    const store = open({ path, ...settings });
    for (const key of keys) use(store.getBinaryFast(key));
    store.close();
  },
});
