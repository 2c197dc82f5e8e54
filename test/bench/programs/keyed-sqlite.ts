import { exercise } from "./keyed.ts";
import { peer } from "./timed.ts";

const Database = peer("better-sqlite3");
// The addon loads on first use, which must not be timed.
new Database(":memory:").close();

function open(path: string) {
  const database = new Database(path);
  for (const setting of [
    "synchronous = FULL",
    "locking_mode = EXCLUSIVE",
    "cache_size = -262144",
    "mmap_size = 268435456",
  ]) {
    database.pragma(setting);
  }
  return database;
}

exercise({
  create: (path) => open(path).exec("CREATE TABLE accounts (key BLOB PRIMARY KEY, record BLOB) WITHOUT ROWID").close(),
  write(path, keys, records) {
    const database = open(path);
    database.transaction(() => {
      const insert = database.prepare("INSERT INTO accounts VALUES (?, ?)");
      records.forEach((record, place) => insert.run(keys[place], record));
    })();
    database.close();
  },
  open(path) {
    const database = open(path);
    const select = database.prepare("SELECT record FROM accounts WHERE key = ?").pluck();
    return {
      read: (keys, use) => database.transaction(() => keys.forEach((key) => use(select.get(key))))(),
      close: () => database.close(),
    };
  },
});
