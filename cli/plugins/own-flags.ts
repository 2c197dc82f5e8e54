/**
 * The flags that the commands declare for themselves, whose names a plugin's options cannot have. They are listed
 * because no command can be loaded before the plugins are; a test keeps the list whole.
 */
export const OWN_FLAGS: readonly string[] = `
  acceptLoss address again all arrays as binarySizes blocking byKind charset container count dateOrder decimal
  decimalComma declaration deleted delimiter dryRun dynamic encoding file float follow force format from fromKey
  geometry help hex imperative index iplFrom jobs json keepFiller keepNumbers key kind language layout littleEndian
  location log masterRecords member name noUnwrap numbered offset organisation origin output plugin record register
  salvage scan spans static structures system tapeFile text timeout to toKey where wordOrder zonedSign`
  .trim()
  .split(/\s+/);
