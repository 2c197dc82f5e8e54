let reflectedTable: Int32Array | undefined;

/** The CRC-32 of gzip and zip. `before` is that of the bytes so far. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  const table = (reflectedTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let entry = byte;
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  }));
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** A CRC that takes each byte's top bit first. The result runs it over some bytes, from a register's value. */
export function forwardCrc(bits: 16 | 32, polynomial: number): (bytes: Uint8Array, register: number) => number {
  const shift = 32 - bits;
  let known: Int32Array | undefined;
  return (bytes, register) => {
    const table = (known ??= Int32Array.from({ length: 256 }, (_, byte) => {
      let entry = byte << 24;
      for (let bit = 0; bit < 8; bit++) entry = (entry << 1) ^ (entry < 0 ? polynomial << shift : 0);
      return entry;
    }));
    let crc = register << shift;
    for (let at = 0; at < bytes.length; at++) crc = table[(crc >>> 24) ^ bytes[at]] ^ (crc << 8);
    return crc >>> shift;
  };
}
