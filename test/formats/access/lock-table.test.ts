import { expect, it } from "vitest";
import { LockTable } from "../../../formats/access/lock-table.ts";

const exclusive = (capacity?: number) => new LockTable<string, number>({ capacity });
const readersShare = () =>
  new LockTable<string, number, "read" | "write">({
    compatible: (held, wanted) => held === "read" && wanted === "read",
  });

it("refuses a held resource without blocking, and names the holder", () => {
  const locks = exclusive();
  expect([
    locks.acquire("a", 1, undefined),
    locks.acquire("a", 1, undefined),
    locks.acquire("b", 1, undefined),
  ]).toEqual([true, true, false]);
  expect(locks.blockers("b", 1, undefined)).toEqual(["a"]);
  expect(locks.size).toBe(1);
});

it("hands a released lock to those who wait, in their order", async () => {
  const locks = exclusive();
  locks.acquire("a", 1, undefined);
  const waits = [locks.wait("b", 1, undefined), locks.wait("c", 1, undefined)];
  locks.release("a", 1);
  expect([locks.holds("b", 1), locks.holds("c", 1)]).toEqual([true, false]);
  locks.releaseAll("b");
  expect(await Promise.all(waits)).toEqual(["granted", "granted"]);
  expect(locks.waiting()).toEqual([]);
});

it("tells the owner who closes a circle of three", async () => {
  const locks = exclusive();
  ["a", "b", "c"].forEach((owner, resource) => locks.acquire(owner, resource, undefined));
  void locks.wait("a", 1, undefined);
  void locks.wait("b", 2, undefined);
  expect(await locks.wait("c", 0, undefined)).toBe("deadlock");
  expect(locks.waiting().map(({ owner }) => owner)).toEqual(["a", "b"]);
});

it("sees the deadlock of two readers who both want to write", async () => {
  const locks = readersShare();
  expect([locks.acquire("a", 1, "read"), locks.acquire("b", 1, "read")]).toEqual([true, true]);
  const first = locks.wait("a", 1, "write");
  expect(await locks.wait("b", 1, "write")).toBe("deadlock");
  locks.releaseAll("b");
  expect(await first).toBe("granted");
});

it("lets readers in when a writer steps down", async () => {
  const locks = readersShare();
  locks.acquire("a", 1, "write");
  const reader = locks.wait("b", 1, "read");
  locks.acquire("a", 1, "read");
  expect(await reader).toBe("granted");
});

it("makes an owner wait for room in a full table", async () => {
  const locks = exclusive(1);
  locks.acquire("a", 1, undefined);
  const wait = locks.wait("b", 2, undefined);
  expect(locks.holds("b", 2)).toBe(false);
  locks.release("a", 1);
  expect(await wait).toBe("granted");
});

it("ends a cancelled wait without the lock", async () => {
  const locks = exclusive();
  locks.acquire("a", 1, undefined);
  const wait = locks.wait("b", 1, undefined);
  locks.cancel("b");
  locks.release("a", 1);
  expect([await wait, locks.size]).toEqual(["cancelled", 0]);
});
