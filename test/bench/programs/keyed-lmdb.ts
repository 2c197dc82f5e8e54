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
  create: (path) => open({ path, ...settings }).close(),
  write(path, keys, records) {
    const store = open({ path, ...settings });
    store.transactionSync(() => records.forEach((record, place) => store.putSync(keys[place], record)));
    store.close();
  },
  open(path) {
    const store = open({ path, ...settings });
    return { read: (keys, use) => keys.forEach((key) => use(store.getBinaryFast(key))), close: () => store.close() };
  },
});
